//! The settings that the window makes in the system's allocator.

/// Makes all threads share one heap, which keeps what a frame frees for the next. Call it before any is started.
///
/// glibc gives each thread a heap of its own, and only that thread reuses what is freed there. A project is loaded on
/// one thread, edited on a second and analysed on others, so each edited cel would leave a hole that nobody fills.
/// It also hands large pictures back to the kernel at once, which then has to clear their pages for every frame.
pub fn share() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;

        const M_TRIM_THRESHOLD: c_int = -1;
        const M_MMAP_THRESHOLD: c_int = -3;
        const M_ARENA_MAX: c_int = -8;
        // SAFETY: this is the function's signature in malloc.h. It takes no pointer, and refuses what it does not know.
        unsafe extern "C" {
            safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
        }
        mallopt(M_ARENA_MAX, 1);
        mallopt(M_TRIM_THRESHOLD, 16 << 20);
        mallopt(M_MMAP_THRESHOLD, 8 << 20);
    }
}
