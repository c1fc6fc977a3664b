/* libaplift.so on x86-64. NativeAOT fixes the vector width when it compiles, so there is a build for each width.
 * This library loads the widest that the processor runs, and each of its functions jumps to the function of that build. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* exports.h, which build.sh writes, has EXPORT(name) for each function. A bare jump suits every signature. */
#define EXPORT(name) \
    __attribute__((used)) static void *name##_target; \
    __asm__(".pushsection .text\n.globl " #name "\n.type " #name ", @function\n" #name ": jmp *" #name "_target(%rip)\n.popsection");
#include "exports.h"
#undef EXPORT

#define HAS(feature) __builtin_cpu_supports(feature)

static int widest_bits(void)
{
    __builtin_cpu_init();
    if (!(HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("fma"))) return 128;
    return HAS("avx512f") && HAS("avx512bw") && HAS("avx512cd") && HAS("avx512dq") && HAS("avx512vl") ? 512 : 256;
}

/* The builds lie beside this library's file, which may be the target of a link. */
static void *open_build(int bits)
{
    Dl_info self;
    char file[PATH_MAX], build[PATH_MAX + 32];
    if (!dladdr((void *)open_build, &self) || !realpath(self.dli_fname, file)) return NULL;
    *strrchr(file, '/') = '\0';
    snprintf(build, sizeof build, "%s/libaplift-%d.so", file, bits);
    return dlopen(build, RTLD_NOW | RTLD_LOCAL);
}

__attribute__((constructor)) static void load(void)
{
    const char *asked = getenv("APLIFT_VECTOR_BITS");
    int most = asked && atoi(asked) >= 128 ? atoi(asked) : INT_MAX;
    void *build = NULL;
    for (int bits = widest_bits(); bits >= 128 && !build; bits /= 2) {
        if (bits <= most) build = open_build(bits);
    }
    if (!build) {
        /* As the dynamic linker does when a library that a program needs is missing. */
        const char *cause = dlerror();
        fprintf(stderr, "libaplift.so needs libaplift-128.so beside it: %s\n", cause ? cause : "its own folder is unknown");
        _Exit(127);
    }
#define EXPORT(name) name##_target = dlsym(build, #name);
#include "exports.h"
}
