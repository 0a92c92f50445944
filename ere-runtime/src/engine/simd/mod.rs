//! The vector trait, its form for each instruction set, and the smallest kernels.

pub mod classes;
pub mod portable;
pub mod probe;
pub mod skip;
pub mod vector;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
#[allow(unsafe_code)]
pub mod x86;
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx"))))]
pub use portable as cpu;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(target_env = "sgx")))]
pub use x86 as cpu;
