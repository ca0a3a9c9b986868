// Goes before the header of a C library, and restore_macros.ipp after it. Those headers define
// common words for their own use. What their callers need stays, such as TRUE, since a host that
// includes the same header later gets nothing from it.
#pragma push_macro("EXTERN")
#undef EXTERN
#pragma push_macro("FAR")
#undef FAR
#pragma push_macro("GLOBAL")
#undef GLOBAL
#pragma push_macro("HOST_BIGENDIAN")
#undef HOST_BIGENDIAN
#pragma push_macro("JPP")
#undef JPP
#pragma push_macro("LOCAL")
#undef LOCAL
#pragma push_macro("MAX_COMPONENTS")
#undef MAX_COMPONENTS
#pragma push_macro("OF")
#undef OF
#pragma push_macro("ON")
#undef ON
#pragma push_macro("STDC")
#undef STDC
#pragma push_macro("STDC99")
#undef STDC99
#pragma push_macro("WITH_SIMD")
#undef WITH_SIMD
