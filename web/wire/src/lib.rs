//! How the WebAssembly modules talk to JavaScript. `web/src/engine.ts` is the other side.
//!
//! The two sides share one list of numbers. JavaScript writes a request into it and calls the module's `run`, which
//! puts the reply in its place. So nothing is allocated across the border, and there is nothing to free.

mod reply;
mod request;

use std::cell::RefCell;
use std::fmt::Display;

pub use crate::reply::Reply;
pub use crate::request::{Request, Source};

thread_local! {
    static SHARED: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
    /// Where a reply is built while its request is read.
    static SPARE: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

/// Makes the shared list at least `length` long, and gives its address. What it holds stays.
#[allow(unsafe_code, reason = "an exported name counts as unsafe")]
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut f64 {
    SHARED.with_borrow_mut(|shared| {
        shared.resize(length.max(shared.len()), 0.0);
        shared.as_mut_ptr()
    })
}

/// Answers the request in the first `length` numbers, and gives the length of the reply. If that is negative, the
/// reply is the text of an error.
pub fn serve<E: Display>(length: usize, answer: fn(Request<'_>, &mut Reply) -> Result<(), E>) -> isize {
    let mut reply = Reply(SPARE.take());
    reply.0.clear();
    let done = SHARED.with_borrow(|shared| answer(Request::new(&shared[..length]), &mut reply));
    if let Err(error) = &done {
        reply.0.clear();
        reply.text(&error.to_string());
    }
    let length = reply.0.len() as isize;
    SPARE.set(SHARED.replace(reply.0));
    if done.is_ok() { length } else { -length }
}
