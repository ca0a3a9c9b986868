# cmake -Dsource=CHECKOUT -Doutput=FILE -P writes the commit as a string literal, if it has changed.
set(commit "$Format:%H$")  # git archive fills this in.
find_program(git git)
if(git AND EXISTS "${source}/.git")
  execute_process(COMMAND "${git}" --no-optional-locks describe --always --dirty --abbrev=40 --exclude=*
                  WORKING_DIRECTORY "${source}" OUTPUT_VARIABLE commit ERROR_QUIET)
endif()
if(commit MATCHES "^([0-9a-f]+)(-dirty)?")
  string(SUBSTRING "${CMAKE_MATCH_1}" 0 12 commit)
  string(APPEND commit "${CMAKE_MATCH_2}")
else()
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT "${output}" CONTENT "\"${commit}\"\n")
