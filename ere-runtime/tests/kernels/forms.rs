//! The forms that this target has.

#[cfg(target_arch = "x86_64")]
use ere_runtime::engine::simd::cpu::InstructionSet;
use ere_runtime::engine::simd::vector::Kernel;
use ere_runtime::engine::simd::{cpu, portable};
use std::fmt::Debug;

#[cfg(target_arch = "aarch64")]
const _: cpu::Neon = cpu::BASELINE;
#[cfg(target_feature = "simd128")]
const _: cpu::Simd128 = cpu::BASELINE;

#[cfg(target_arch = "x86_64")]
static BEST: std::sync::LazyLock<InstructionSet> = std::sync::LazyLock::new(cpu::detect);

/// Runs a kernel in each form that this machine has. The choice of form is global, hence the lock.
#[cfg(target_arch = "x86_64")]
pub fn in_each_form<K: Kernel>(mut run: impl FnMut(&dyn Fn(K) -> K::Output)) {
    static CHOSEN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _only_user = CHOSEN.lock();
    run(&portable::dispatch);
    for form in [InstructionSet::Sse2, InstructionSet::Avx2, InstructionSet::Avx512] {
        if form > *BEST {
            return skip_from(form);
        }
        cpu::limit_instruction_set(form);
        run(&cpu::dispatch);
    }
}

#[cfg(not(target_arch = "x86_64"))]
pub fn in_each_form<K: Kernel>(mut run: impl FnMut(&dyn Fn(K) -> K::Output)) {
    run(&portable::dispatch);
    run(&cpu::dispatch);
}

/// Says once in each test which forms it leaves out. The harness would hide `eprintln!`.
#[cfg(target_arch = "x86_64")]
fn skip_from(form: InstructionSet) {
    use std::cell::Cell;
    use std::io::Write;
    thread_local!(static IS_SAID: Cell<bool> = const { Cell::new(false) });
    if !IS_SAID.replace(true) {
        let test = std::thread::current();
        let line = format!("skipped in {}: this processor lacks {form:?}\n", test.name().unwrap_or("a test"));
        _ = std::io::stderr().write_all(line.as_bytes());
    }
}

/// Asserts that the forms with a masked load give `expected`, and that the others decline. AVX2 may
/// decline too, where such a load for `text` would touch a page that it has no part of.
#[cfg(target_arch = "x86_64")]
pub fn assert_only_masking_forms_answer<T: Copy + PartialEq + Debug>(
    mut answers: Vec<Option<T>>,
    expected: T,
    text: &[u8],
) {
    use ere_runtime::engine::prefilter::starts::SHORT;
    let (start, mut masking) = (text.as_ptr().addr(), answers.split_off(2));
    if let Some(avx2) = masking.first_mut()
        && (text.is_empty() || (start + text.len() - 1) / 4096 != (start + SHORT - 1) / 4096)
    {
        avx2.get_or_insert(expected);
    }
    let count = usize::from(is_x86_feature_detected!("avx2")) + usize::from(*BEST == InstructionSet::Avx512);
    assert_eq!(masking, vec![Some(expected); count]);
    assert_eq!(answers, [None; 2]);
}

#[cfg(not(target_arch = "x86_64"))]
pub fn assert_only_masking_forms_answer<T: Copy + PartialEq + Debug>(answers: Vec<Option<T>>, _: T, _: &[u8]) {
    assert_eq!(answers, [None; 2]);
}
