//! The floating-point control register. The kernels compute exactly in doubles, which needs rounding to
//! nearest and no traps. A host that does interval arithmetic may have set something else.

/// Sets the default floating-point mode for this thread, and restores the host's when dropped.
pub(crate) struct DefaultFloatMode(u64);

impl DefaultFloatMode {
    pub(crate) fn enter() -> Self {
        Self(swap(DEFAULT))
    }
}

impl Drop for DefaultFloatMode {
    fn drop(&mut self) {
        swap(self.0);
    }
}

/// Round to nearest, all exceptions masked, and no flushing to zero.
const DEFAULT: u64 = if cfg!(target_arch = "x86_64") { 0x1F80 } else { 0 };

#[cfg(target_arch = "x86_64")]
fn swap(mode: u64) -> u64 {
    let (new, mut old) = (mode as u32, 0u32);
    // SAFETY: both pointers are to live locals, and `mode` is the default or was read here.
    unsafe { std::arch::asm!("stmxcsr [{}]", "ldmxcsr [{}]", in(reg) &raw mut old, in(reg) &raw const new) };
    old.into()
}

#[cfg(target_arch = "aarch64")]
fn swap(mode: u64) -> u64 {
    let old;
    // SAFETY: `mode` is the default or was read here.
    unsafe { std::arch::asm!("mrs {}, fpcr", "msr fpcr, {}", out(reg) old, in(reg) mode) };
    old
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn swap(mode: u64) -> u64 {
    mode
}
