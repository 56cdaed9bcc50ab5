//! The one progress bar of a command. It shows only on a terminal.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::escape::one_line;
use crate::prose::duration;

static PROGRESS: Mutex<Option<Progress>> = Mutex::new(None);

struct Progress {
    bar: ProgressBar,
    start: Instant,
    /// When the command is expected to end, once that is known.
    end: Option<Instant>,
}

/// No thread redraws the bar, since that would disturb the timings. So every change does.
fn update(change: impl FnOnce(&mut Progress)) {
    let Ok(mut progress) = PROGRESS.lock() else { return };
    let progress = progress.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{bar:16} {prefix}{wide_msg}").expect("a valid template");
        Progress { bar: ProgressBar::new(100).with_style(style), start: Instant::now(), end: None }
    });
    change(progress);
    if let Some(end) = progress.end {
        let (spent, left) = (progress.start.elapsed(), end.saturating_duration_since(Instant::now()));
        let percent = (100.0 * spent.div_duration_f64(spent + left)).min(99.0) as u64;
        progress.bar.set_position(percent);
        progress.bar.set_prefix(format!("{percent}%, {} left: ", duration(left)));
    }
}

/// Shows what the command is doing.
pub fn show(step: &str) {
    update(|progress| progress.bar.set_message(one_line(step)));
}

/// Sets the time that the whole command still needs.
pub fn expect(left: Duration) {
    update(|progress| progress.end = Instant::now().checked_add(left));
}

/// Removes the bar.
pub fn finish() {
    if let Some(progress) = PROGRESS.lock().ok().and_then(|mut progress| progress.take()) {
        progress.bar.finish_and_clear();
    }
}

/// Keeps the bar out of what `print` writes.
pub(crate) fn above<T>(print: impl FnOnce() -> T) -> T {
    match PROGRESS.lock().ok().and_then(|progress| Some(progress.as_ref()?.bar.clone())) {
        Some(bar) => bar.suspend(print),
        None => print(),
    }
}
