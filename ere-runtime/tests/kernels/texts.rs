//! Texts at the edges of readable memory.

use ere_runtime::engine::simd::vector::{BLOCK, REACH};

/// A multiple of every page size.
const PAGE: usize = 1 << 16;
const LONGEST: usize = 3 * BLOCK + REACH + 2;

/// Calls `check` on texts of every length, which lie at each alignment or at an edge. `byte_at` is
/// given a number that looks random.
pub fn for_each_text(byte_at: impl Fn(usize) -> u8, check: impl Fn(&[u8])) {
    let (page, mut noise) = (guarded_page(), 1u64);
    for length in 0..=LONGEST {
        for start in (0..BLOCK).chain([PAGE - length]) {
            let text = &mut page[start..start + length];
            text.fill_with(|| {
                noise = noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                byte_at((noise >> 33) as usize)
            });
            check(text);
        }
    }
}

/// A page between two unreadable ones.
#[cfg(unix)]
#[allow(unsafe_code)]
fn guarded_page() -> &'static mut [u8] {
    let map = Box::leak(Box::new(memmap2::MmapMut::map_anon(3 * PAGE).unwrap()));
    let (before, rest) = map.split_at_mut(PAGE);
    let (page, after) = rest.split_at_mut(PAGE);
    for guard in [before, after] {
        // SAFETY: the range is whole pages of our own mapping, which nothing reads afterwards.
        assert_eq!(unsafe { libc::mprotect(guard.as_mut_ptr().cast(), PAGE, libc::PROT_NONE) }, 0);
    }
    page
}

/// The last page of memory. The harness prints nothing here, so this reports to the host that runs it.
#[cfg(target_family = "wasm")]
#[allow(unsafe_code)]
fn guarded_page() -> &'static mut [u8] {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        fn write(from: *const u8, length: usize);
    }
    // SAFETY: the host only reads the text.
    let print = |text: &str| unsafe { write(text.as_ptr(), text.len()) };
    print("testing at the end of memory\n");
    std::panic::set_hook(Box::new(move |panic| print(&panic.to_string())));
    // The allocator gets its memory first, so that it need not grow past ours.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 20)));
    // SAFETY: the new page is zeroed, and nothing else knows of it.
    unsafe { std::slice::from_raw_parts_mut((std::arch::wasm32::memory_grow(0, 1) * PAGE) as *mut u8, PAGE) }
}
