//! The pool of threads that a run has.

use miette::miette;
use rayon::ThreadPoolBuilder;

/// Each thread takes some 4 MiB, which a run this short does not repay for many.
const MOST_THREADS: usize = 16;
/// The longest trail needs more than the usual 2 MiB in a debug build. Only what is used takes memory.
const STACK_SIZE: usize = 8 << 20;

/// Does `work` with a thread for each core, or with this one alone if the system allows no more.
pub(crate) fn in_pool<T: Send>(
    work: impl FnOnce() -> miette::Result<T> + Send,
) -> miette::Result<T> {
    let with_threads = |count| ThreadPoolBuilder::new().num_threads(count);
    with_threads(thread_count())
        .stack_size(STACK_SIZE)
        .build()
        .or_else(|_| with_threads(1).use_current_thread().build())
        .map_err(|error| miette!("cannot start a thread: {error}"))?
        .install(work)
}

/// One for each core up to the limit, or 0 to let rayon follow the user's wish.
fn thread_count() -> usize {
    match std::env::var_os("RAYON_NUM_THREADS") {
        Some(_) => 0,
        None => {
            std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS))
        }
    }
}
