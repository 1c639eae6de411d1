// SPDX-License-Identifier: GPL-2.0-only
/*
 * Preloaded into labwc, so that Mesa's software renderer can stand in for a GPU.
 * It lacks two things that a desktop across two cards needs.
 */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <drm.h>
#include <drm_fourcc.h>

/* A made-up file offset for an imported buffer: this bit, and its handle above the page offset. */
#define IMPORTED	0x10000000000000LL
#define HANDLE_SHIFT	12

struct gbm_bo;

/* wlroots shares a buffer only if its layout has a name. The renderer's are all linear. */
uint64_t gbm_bo_get_modifier(struct gbm_bo *bo)
{
	return DRM_FORMAT_MOD_LINEAR;
}

/* The renderer maps another card's buffer as if it were its own, which the kernel refuses. */
int ioctl(int fd, unsigned long request, ...)
{
	typeof(ioctl) *real = dlsym(RTLD_NEXT, "ioctl");
	struct drm_mode_map_dumb *map;
	va_list arguments;
	int ret;

	va_start(arguments, request);
	map = va_arg(arguments, void *);
	va_end(arguments);

	ret = real(fd, request, map);
	if (ret && errno == EINVAL && request == DRM_IOCTL_MODE_MAP_DUMB) {
		map->offset = IMPORTED | (uint64_t)map->handle << HANDLE_SHIFT;
		return 0;
	}

	return ret;
}

/* Maps such a buffer through its dma-buf. */
void *mmap64(void *address, size_t size, int protection, int flags, int fd, off64_t offset)
{
	struct drm_prime_handle prime = { .handle = offset >> HANDLE_SHIFT };
	typeof(mmap64) *real = dlsym(RTLD_NEXT, "mmap64");
	void *mapped;

	if (!(offset & IMPORTED))
		return real(address, size, protection, flags, fd, offset);
	if (ioctl(fd, DRM_IOCTL_PRIME_HANDLE_TO_FD, &prime))
		return MAP_FAILED;

	mapped = real(address, size, protection, flags, prime.fd, 0);
	close(prime.fd);

	return mapped;
}
