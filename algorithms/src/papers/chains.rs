//! The hash table of [MULTI1](super::multi1), with its chains as lists or as arrays.

use std::num::NonZero;

use crate::buckets::Buckets;

/// A pattern's code and mask.
#[derive(Clone, Copy)]
pub struct Entry {
    pub code: u64,
    pub mask: u64,
    pub length: u32,
    pub pattern: u32,
}

/// Leads from a hash value to its chain.
pub type Head = NonZero<u32>;

pub trait Chains: 'static {
    /// Fills `heads`, which the low bits of a code index.
    fn new(entries: Vec<Entry>, heads: &mut [Option<Head>]) -> Self;
    fn for_each(&self, head: Head, visit: impl FnMut(&Entry));
    fn heap(&self) -> usize;
}

fn slot(entry: &Entry, heads: &[Option<Head>]) -> usize {
    entry.code as usize & (heads.len() - 1)
}

/// Linked lists, as in Figure 1. Each step waits for the link that the step before it loaded.
pub struct Linked {
    entries: Vec<Entry>,
    /// By entry. A link is the number of an entry, from 1.
    next: Vec<Option<Head>>,
}

impl Chains for Linked {
    fn new(entries: Vec<Entry>, heads: &mut [Option<Head>]) -> Self {
        let link = |(entry, number)| std::mem::replace(&mut heads[slot(entry, heads)], Head::new(number));
        Self { next: entries.iter().zip(1..).map(link).collect(), entries }
    }

    #[inline(always)]
    fn for_each(&self, head: Head, mut visit: impl FnMut(&Entry)) {
        let mut link = Some(head);
        while let Some(index) = link.map(|number| number.get() as usize - 1) {
            visit(&self.entries[index]);
            link = self.next[index];
        }
    }

    fn heap(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.next)
    }
}

/// Hash chains that are each laid out in one piece. On long chains that is several times faster.
pub struct Arrays(Buckets<Entry>);

impl Chains for Arrays {
    fn new(entries: Vec<Entry>, heads: &mut [Option<Head>]) -> Self {
        let mut chains = 0;
        for entry in &entries {
            let head = &mut heads[slot(entry, heads)];
            chains += u32::from(head.is_none());
            *head = head.or(Head::new(chains));
        }
        let chain = |entry: &Entry| heads[slot(entry, heads)].map_or(0, Head::get) as usize;
        Self(Buckets::new(chains as usize + 1, &entries, chain))
    }

    #[inline(always)]
    fn for_each(&self, head: Head, visit: impl FnMut(&Entry)) {
        self.0.get(head.get() as usize).iter().for_each(visit);
    }

    fn heap(&self) -> usize {
        self.0.heap()
    }
}
