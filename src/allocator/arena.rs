//! A fixed stretch of memory, handed out with no gaps.
//!
//! Each thread cuts blocks from pages of its own, and keeps those that it frees in lists by size.
//! They are never merged, which would not do for a long run. But only the arena can be wasted.

use std::alloc::Layout;
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Every block has this alignment, and a multiple of it for a size.
const GRAIN: usize = 16;
/// Blocks up to this size are cut from a slab, which saves looking for a larger one to split.
const SMALL: usize = 512;
const SLAB: usize = 16 << 10;
const LARGEST: usize = 1 << 20;
/// A thread claims this much at a time.
const HUGE_PAGE: usize = 2 << 20;
/// What is not claimed is never touched, and costs nothing.
const ARENA: usize = 64 << 20;

/// The arena, and room to start it at a huge page.
static mut MEMORY: MaybeUninit<[u8; ARENA + HUGE_PAGE]> = MaybeUninit::uninit();
/// How much of the arena threads have claimed.
static CLAIMED: AtomicUsize = AtomicUsize::new(0);

/// Some of the arena that nothing else uses.
#[derive(Clone, Copy)]
struct Block {
    start: NonNull<u8>,
    size: usize,
}

/// What one thread has to give.
struct Stock {
    slab: Cell<Option<Block>>,
    /// Whether it once had no new slab, after which it looks for none.
    is_out_of_slabs: Cell<bool>,
    /// For each [`class`], the first free block. Each starts with the one after it.
    free: [Cell<Option<Block>>; class(HUGE_PAGE) + 1],
}

const _: () = assert!(size_of::<Option<Block>>() <= GRAIN);

thread_local! {
    // It has no destructor, so it neither allocates nor goes away before its thread.
    static STOCK: Stock = const {
        Stock {
            slab: Cell::new(None),
            is_out_of_slabs: Cell::new(false),
            free: [const { Cell::new(None) }; _],
        }
    };
}

/// A block for a layout that is not empty, unless it is too large or the arena is used up.
#[inline]
pub(super) fn take(layout: Layout) -> Option<NonNull<u8>> {
    let size = layout.size().next_multiple_of(GRAIN);
    STOCK.with(|stock| {
        if size <= SMALL && layout.align() <= GRAIN {
            let reused = stock.pop(class(size)).map(|block| block.start);
            return reused.or_else(|| stock.cut_from_slab(size));
        }
        let padded = size + layout.align().saturating_sub(GRAIN);
        let start = stock.cut(Some(padded).filter(|&size| size <= LARGEST)?)?;
        NonNull::new(aligned(start.as_ptr(), layout.align()))
    })
}

/// Whether a block came from [`take`].
#[inline]
pub(super) fn holds(block: NonNull<u8>) -> bool {
    block.addr().get().wrapping_sub(start().addr()) < ARENA
}

/// # Safety
///
/// The block came from [`take`] with this size, and is not used again.
#[inline]
pub(super) unsafe fn give_back(start: NonNull<u8>, size: usize) {
    let size = size.next_multiple_of(GRAIN);
    STOCK.with(|stock| stock.push(Block { start, size }));
}

impl Stock {
    #[inline]
    fn push(&self, block: Block) {
        let next = self.free[class(block.size)].replace(Some(block));
        // SAFETY: the block is unused, and has at least the size and the alignment of a grain.
        unsafe { block.start.cast().write(next) }
    }

    #[inline]
    fn pop(&self, class: usize) -> Option<Block> {
        let block = self.free[class].get()?;
        // SAFETY: `push` wrote this, and the block has been unused since.
        self.free[class].set(unsafe { block.start.cast().read() });
        Some(block)
    }

    #[inline]
    fn cut_from_slab(&self, size: usize) -> Option<NonNull<u8>> {
        let slab = match self.slab.get() {
            Some(slab) if slab.size >= size => slab,
            _ if self.is_out_of_slabs.get() => return None,
            _ => {
                let start = self.cut(SLAB);
                self.is_out_of_slabs.set(start.is_none());
                Block {
                    start: start?,
                    size: SLAB,
                }
            }
        };
        self.slab.set(slab.after(size));
        Some(slab.start)
    }

    /// Splits a free block of the first class that will do, so that fresh memory is touched last.
    #[inline(never)]
    fn cut(&self, size: usize) -> Option<NonNull<u8>> {
        let fits = |&class: &usize| {
            self.free[class]
                .get()
                .is_some_and(|block| block.size >= size)
        };
        let block = match (class(size)..self.free.len()).find(fits) {
            Some(class) => self.pop(class)?,
            None => claim_page()?,
        };
        if let Some(rest) = block.after(size) {
            self.push(rest);
        }
        Some(block.start)
    }
}

impl Block {
    /// What is left of it after the first `size` bytes, if anything is.
    #[inline]
    fn after(self, size: usize) -> Option<Self> {
        // SAFETY: the offset is within the block.
        (size < self.size).then(|| Self {
            start: unsafe { self.start.add(size) },
            size: self.size - size,
        })
    }
}

/// Numbers the sizes without gaps: each of the small ones, then four ranges to a doubling.
#[inline]
const fn class(size: usize) -> usize {
    let grains = size / GRAIN;
    if size <= SMALL {
        return grains;
    }
    let (doublings, quarter) = ((size / SMALL).ilog2(), (size >> (size.ilog2() - 2)) % 4);
    SMALL / GRAIN + doublings as usize * 4 + quarter
}

#[inline]
fn start() -> *mut u8 {
    aligned((&raw mut MEMORY).cast(), HUGE_PAGE)
}

#[inline]
fn aligned(pointer: *mut u8, alignment: usize) -> *mut u8 {
    pointer.map_addr(|address| (address + alignment - 1) & !(alignment - 1))
}

fn claim_page() -> Option<Block> {
    let claim = |claimed| (claimed < ARENA).then_some(claimed + HUGE_PAGE);
    let offset = CLAIMED.fetch_update(Relaxed, Relaxed, claim).ok()?;
    #[cfg(target_os = "linux")]
    if offset == 0 {
        // SAFETY: the advice changes no contents. If it is refused, the pages are ordinary ones.
        unsafe { libc::madvise(start().cast(), ARENA, libc::MADV_HUGEPAGE) };
    }
    Some(Block {
        start: NonNull::new(start().wrapping_add(offset))?,
        size: HUGE_PAGE,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_small_size_has_a_class_of_its_own() {
        let steps = |sizes: std::ops::Range<usize>| {
            sizes
                .step_by(GRAIN)
                .map(|size| class(size + GRAIN) - class(size))
        };
        assert!(steps(0..SMALL).all(|step| step == 1));
        assert!(steps(SMALL..HUGE_PAGE).all(|step| step <= 1));
    }

    #[test]
    fn any_alignment_is_kept() {
        for (size, shift) in (1..2000).step_by(97).zip(0..22) {
            let layout = Layout::from_size_align(size, 1 << shift).unwrap();
            // SAFETY: the layout is not empty, and is the one that the block is freed with.
            unsafe {
                let block = std::alloc::alloc(layout);
                assert!(!block.is_null() && block.addr().is_multiple_of(layout.align()));
                std::alloc::dealloc(block, layout);
            }
        }
    }

    /// More than the arena holds, of many sizes, and freed by another thread than made them.
    #[test]
    fn blocks_keep_their_contents() {
        let block = |number: usize| vec![number as u8; 1 + number * 7919 % (1 << (number % 22))];
        let is_whole = |(number, bytes): &(usize, Vec<u8>)| *bytes == block(*number);
        let mut kept = Vec::new();
        for round in 0..8 {
            let numbers = round * 1000..(round + 1) * 1000;
            let made = std::thread::spawn(move || Vec::from_iter(numbers.map(|n| (n, block(n)))));
            kept.extend(made.join().unwrap());
            assert!(kept.iter().all(is_whole));
            kept.retain(|(number, _)| number % 3 != round % 3);
        }
        assert_eq!(CLAIMED.load(Relaxed), ARENA);
    }
}
