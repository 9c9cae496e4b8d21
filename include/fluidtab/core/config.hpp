// How the core's functions are declared, for any host processor and for CUDA devices.
#pragma once

// A program may compile the core for several instruction sets. The tag gives each copy symbols of
// its own, so that the linker never puts a wider one in the place of a narrower one. For the same
// reason the core calls no template of the standard library.
#if defined(__CUDACC__) || !defined(__GNUC__)
#define FLUIDTAB_VECTOR_WIDTH 1
#define FLUIDTAB_TAG
#elif defined(__AVX512F__) && defined(__AVX512DQ__)
#define FLUIDTAB_VECTOR_WIDTH 8
#define FLUIDTAB_TAG __attribute__((abi_tag("avx512")))
#elif defined(__AVX2__)
#define FLUIDTAB_VECTOR_WIDTH 4
#define FLUIDTAB_TAG __attribute__((abi_tag("avx2")))
#else
#define FLUIDTAB_VECTOR_WIDTH 2
#define FLUIDTAB_TAG
#endif

#if defined(__CUDACC__)
#define FLUIDTAB_ANYWHERE __host__ __device__
#else
#define FLUIDTAB_ANYWHERE
#endif

#if defined(__CUDACC__)
#define FLUIDTAB_FUNCTION __host__ __device__ inline
#define FLUIDTAB_INLINE __host__ __device__ __forceinline__
#define FLUIDTAB_OUT_OF_LINE __host__ __device__ __noinline__ inline
#define FLUIDTAB_UNROLL
#elif defined(__GNUC__)
#define FLUIDTAB_FUNCTION FLUIDTAB_TAG inline
#define FLUIDTAB_OUT_OF_LINE FLUIDTAB_TAG __attribute__((noinline)) inline
#define FLUIDTAB_UNROLL _Pragma("GCC unroll 16")
#if defined(__OPTIMIZE__) && !defined(FLUIDTAB_SANITIZED)
#define FLUIDTAB_INLINE FLUIDTAB_TAG __attribute__((always_inline)) inline
#define FLUIDTAB_INLINE_LAMBDA __attribute__((always_inline))
#else
#define FLUIDTAB_INLINE FLUIDTAB_FUNCTION
#endif
#else
#define FLUIDTAB_FUNCTION inline
#define FLUIDTAB_INLINE inline
#define FLUIDTAB_OUT_OF_LINE inline
#define FLUIDTAB_UNROLL
#endif
#if !defined(FLUIDTAB_INLINE_LAMBDA)
#define FLUIDTAB_INLINE_LAMBDA
#endif

#if FLUIDTAB_VECTOR_WIDTH > 1
#define FLUIDTAB_LIKELY(condition) (__builtin_expect(static_cast<long>(condition), 1) != 0)
#define FLUIDTAB_KEEP_LOOP _Pragma("GCC unroll 1")
#else
#define FLUIDTAB_LIKELY(condition) (condition)
#define FLUIDTAB_KEEP_LOOP
#endif
