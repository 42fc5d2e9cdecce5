//! The one setting that the window makes in the system's allocator.

/// Makes all threads share one heap. Call it before any is started.
///
/// glibc gives each thread a heap of its own, and only that thread reuses what is freed there. A project is loaded on
/// one thread, edited on a second and analysed on others, so each edited cel would leave a hole that nobody fills.
pub fn share() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::c_int;

        const M_ARENA_MAX: c_int = -8;
        // SAFETY: this is the function's signature in malloc.h. It takes no pointer, and refuses what it does not know.
        unsafe extern "C" {
            safe fn mallopt(parameter: c_int, value: c_int) -> c_int;
        }
        mallopt(M_ARENA_MAX, 1);
    }
}
