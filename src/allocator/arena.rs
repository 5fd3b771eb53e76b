//! A fixed stretch of memory, handed out from front to back with no gaps.
//!
//! Each thread fills a lane of its own, and keeps the blocks that it frees in lists by size. They
//! are never merged, which would not do for a long run. But no more than the arena can be wasted.

use std::alloc::Layout;
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Every block has this alignment, and a multiple of it for a size.
const GRAIN: usize = 16;
const LARGEST_BLOCK: usize = 1 << 20;
/// What a thread does not reach of its lane is never touched, and costs nothing.
const LANE: usize = 8 << 20;
const ARENA: usize = 8 * LANE;
const HUGE_PAGE: usize = 2 << 20;

/// The arena, and room to start it at a huge page.
static mut MEMORY: MaybeUninit<[u8; ARENA + HUGE_PAGE]> = MaybeUninit::uninit();
/// How much of the arena threads have claimed.
static CLAIMED: AtomicUsize = AtomicUsize::new(0);

struct Lane {
    next: Cell<*mut u8>,
    room: Cell<usize>,
    /// For each [`class`], the first free block. Each starts with the address of the next.
    free: [Cell<*mut u8>; class(LARGEST_BLOCK) + 1],
}

thread_local! {
    // It has no destructor, so it neither allocates nor goes away before its thread.
    static OWN: Lane = const {
        Lane {
            next: Cell::new(ptr::null_mut()),
            room: Cell::new(0),
            free: [const { Cell::new(ptr::null_mut()) }; _],
        }
    };
}

/// A block, unless it is too large or the arena is used up.
#[inline]
pub(super) fn take(layout: Layout) -> Option<NonNull<u8>> {
    if layout.size() > LARGEST_BLOCK || layout.align() > GRAIN {
        return None;
    }
    let size = layout.size().next_multiple_of(GRAIN);
    OWN.with(|lane| {
        // The first class whose blocks are all large enough.
        let list = &lane.free[class(size - GRAIN) + 1];
        if let Some(block) = NonNull::new(list.get()) {
            // SAFETY: `give_back` wrote this address, and the block has had no owner since.
            list.set(unsafe { block.cast().read() });
            return Some(block);
        }
        if lane.room.get() < size {
            lane.next.set(claim_lane()?);
            lane.room.set(LANE);
        }
        lane.room.set(lane.room.get() - size);
        NonNull::new(lane.next.replace(lane.next.get().wrapping_add(size)))
    })
}

/// Whether a block came from [`take`].
#[inline]
pub(super) fn holds(block: *mut u8) -> bool {
    block.addr().wrapping_sub(start().addr()) < ARENA
}

/// # Safety
///
/// The block came from [`take`] with this size, and is not used again.
#[inline]
pub(super) unsafe fn give_back(block: *mut u8, size: usize) {
    let class = class(size.next_multiple_of(GRAIN));
    let next = OWN.with(|lane| lane.free[class].replace(block));
    // SAFETY: a block has the room and the alignment for an address.
    unsafe { block.cast::<*mut u8>().write(next) }
}

/// Numbers the sizes without gaps: each of the small ones, then four ranges to a doubling.
#[inline]
const fn class(size: usize) -> usize {
    let grains = size / GRAIN;
    let shift = (grains | 4).ilog2() as usize - 2;
    shift * 4 + (grains >> shift)
}

#[inline]
fn start() -> *mut u8 {
    let memory = (&raw mut MEMORY).cast::<u8>();
    memory.map_addr(|address| address.next_multiple_of(HUGE_PAGE))
}

#[cold]
fn claim_lane() -> Option<*mut u8> {
    let claim = |claimed| (claimed < ARENA).then_some(claimed + LANE);
    let lane = start().wrapping_add(CLAIMED.fetch_update(Relaxed, Relaxed, claim).ok()?);
    // SAFETY: the advice changes no contents. If it is refused, the pages are ordinary ones.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::madvise(lane.cast(), LANE, libc::MADV_HUGEPAGE)
    };
    Some(lane)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_freed_block_is_only_offered_for_sizes_that_it_can_hold() {
        for size in (GRAIN..=LARGEST_BLOCK).step_by(GRAIN) {
            assert!((class(size - GRAIN)..=class(size - GRAIN) + 1).contains(&class(size)));
        }
        assert_eq!((class(0), class(GRAIN)), (0, 1));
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
