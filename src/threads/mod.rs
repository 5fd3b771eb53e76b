//! The program's pool of threads.

#[cfg(target_os = "linux")]
mod cores;

use std::thread;

use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// Each thread takes some 2 MiB, which a run this short does not repay for many.
const MOST_THREADS: usize = 16;

/// Starts a pool in which this thread works too, which saves waking another at each step. It is
/// not rayon's global pool, whose builder waits for each thread to start.
pub fn start_pool() {
    let mut workers = Vec::new();
    let spawn = |worker: ThreadBuilder| {
        // If the system allows no more threads, those that there are do the work.
        workers.extend(thread::Builder::new().spawn(|| worker.run()));
        Ok(())
    };
    let pool = ThreadPoolBuilder::new()
        .num_threads(thread_count())
        .use_current_thread();
    // Dropping it would stop the threads.
    std::mem::forget(pool.spawn_handler(spawn).build());
    #[cfg(target_os = "linux")]
    cores::share_out(&workers);
}

/// One for each core up to the limit, or 0 to let rayon follow the user's wish.
fn thread_count() -> usize {
    match std::env::var_os("RAYON_NUM_THREADS") {
        Some(_) => 0,
        None => thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS)),
    }
}
