#include "host.h"

#include <stdio.h>

int main(void) {
    static Gpu gpus[3];
    const D3D_FEATURE_LEVEL levels[3] = {D3D_FEATURE_LEVEL_9_1, D3D_FEATURE_LEVEL_10_0, D3D_FEATURE_LEVEL_11_0};
    setvbuf(stdout, NULL, _IONBF, 0);
    test_layout();
    for (int at = 0; at < 3; at++) gpus[at] = open_gpu(levels[at]);
    for (int at = 0; at < 3; at++) {
        Gpu *gpu = &gpus[at], *other = &gpus[(at + 1) % 3];
        printf("level %d_%d:", (int)gpu->level >> 12, (int)gpu->level >> 8 & 15);
        printf(" pictures");
        test_pictures(gpu);
        printf(", settings");
        test_settings(gpu);
        printf(", refusals");
        test_refusals(gpu, other);
        printf(", lifetime");
        test_lifetime(gpu, other);
        printf(": passed\n");
    }
    return 0;
}
