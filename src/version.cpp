#include <percept/core/version.ipp>
