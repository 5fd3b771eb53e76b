//! A fixed stretch of memory, handed out with no gaps.
//!
//! Each thread cuts blocks from a lane of its own, and keeps those that it frees in lists by size.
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
/// What a thread does not reach of its lane is never touched, and costs nothing.
const LANE: usize = 8 << 20;
const ARENA: usize = 8 * LANE;
const HUGE_PAGE: usize = 2 << 20;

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
    /// For each [`class`], the first free block. Each starts with the one after it.
    free: [Cell<Option<Block>>; class(LANE) + 1],
}

const _: () = assert!(size_of::<Option<Block>>() <= GRAIN);

thread_local! {
    // It has no destructor, so it neither allocates nor goes away before its thread.
    static STOCK: Stock = const {
        Stock { slab: Cell::new(None), free: [const { Cell::new(None) }; _] }
    };
}

/// A block for a layout that is not empty, unless it is too large or the arena is used up.
#[inline]
pub(super) fn take(layout: Layout) -> Option<NonNull<u8>> {
    let size = layout.size().next_multiple_of(GRAIN);
    STOCK.with(|stock| {
        if size <= SMALL && layout.align() <= GRAIN {
            let reused = stock.pop(first_class_for(size)).map(|block| block.start);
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
            _ => Block {
                start: self.cut(SLAB)?,
                size: SLAB,
            },
        };
        self.slab.set(slab.after(size));
        Some(slab.start)
    }

    /// Splits the smallest free block that will do, so that fresh memory is touched last.
    #[inline(never)]
    fn cut(&self, size: usize) -> Option<NonNull<u8>> {
        let free = (first_class_for(size)..self.free.len()).find_map(|class| self.pop(class));
        let block = free.or_else(claim_lane)?;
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
    let shift = (grains | 4).ilog2() as usize - 2;
    shift * 4 + (grains >> shift)
}

/// The first class whose blocks all have this size or more.
#[inline]
fn first_class_for(size: usize) -> usize {
    class(size - GRAIN) + 1
}

#[inline]
fn start() -> *mut u8 {
    aligned((&raw mut MEMORY).cast(), HUGE_PAGE)
}

#[inline]
fn aligned(pointer: *mut u8, alignment: usize) -> *mut u8 {
    pointer.map_addr(|address| (address + alignment - 1) & !(alignment - 1))
}

fn claim_lane() -> Option<Block> {
    let claim = |claimed| (claimed < ARENA).then_some(claimed + LANE);
    let lane = start().wrapping_add(CLAIMED.fetch_update(Relaxed, Relaxed, claim).ok()?);
    // SAFETY: the advice changes no contents. If it is refused, the pages are ordinary ones.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::madvise(lane.cast(), LANE, libc::MADV_HUGEPAGE)
    };
    Some(Block {
        start: NonNull::new(lane)?,
        size: LANE,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_freed_block_is_only_offered_for_sizes_that_it_can_hold() {
        for size in (GRAIN..=LANE).step_by(GRAIN) {
            assert!(class(size - GRAIN) <= class(size));
            assert!(class(size - GRAIN) < first_class_for(size));
        }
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

    /// More than the arena holds, of many sizes, each half freed by another thread.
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
