//! Work on many files at once, with results in the order of the files.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

/// Does `work` on each item, on up to `threads` threads, and delivers the results in order until
/// `deliver` breaks.
pub fn in_order<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    work: impl Fn(&T) -> R + Sync,
    mut deliver: impl FnMut(R) -> ControlFlow<()>,
) {
    if threads.min(items.len()) <= 1 {
        let _ = items.iter().map(work).try_for_each(deliver);
        return;
    }
    let next = AtomicUsize::new(0);
    std::thread::scope(|scope| {
        let (sender, results) = mpsc::sync_channel(threads);
        for sender in std::iter::repeat_n(sender, threads.min(items.len())) {
            let (next, work) = (&next, &work);
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if items.get(index).is_none_or(|item| sender.send((index, work(item))).is_err())
                    {
                        break;
                    }
                }
            });
        }
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                due += 1;
                if deliver(result).is_break() {
                    return;
                }
            }
        }
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_stop_when_asked() {
        let items: Vec<u64> = (0..500).collect();
        for threads in [1, 4] {
            let mut seen = Vec::new();
            let uneven = |&item: &u64| {
                std::thread::sleep(std::time::Duration::from_micros(item % 7 * 20));
                item
            };
            in_order(&items, threads, uneven, |item| {
                seen.push(item);
                if item < 299 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            assert_eq!(seen, items[..300]);
        }
    }
}
