//! The vector trait, its form for each instruction set, and the smallest kernels.

pub mod classes;
pub mod packing;
pub mod portable;
pub mod probe;
pub mod skip;
pub mod vector;
pub mod wide;

// Standalone files take their conditions from these lines. Miri lacks CPUID and some of the intrinsics.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2", not(any(target_env = "sgx", miri))), path = "x86.rs")]
#[cfg_attr(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little", not(miri)),
    path = "neon.rs"
)]
#[cfg_attr(all(target_arch = "wasm32", target_feature = "simd128", not(miri)), path = "wasm.rs")]
#[allow(unsafe_code)]
pub mod cpu;
