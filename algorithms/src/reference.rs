//! The search that all others are checked against.

use crate::local::Unifier;
use crate::matcher::Kernel;
use crate::papers::naive::Naive;
use crate::tape::Uncounted;
use crate::{ByteSet, Constraint, Haystack, Hit, Problem, Sink};

#[derive(Default)]
struct Node {
    /// The text bytes that lead to each child.
    children: Vec<(ByteSet, usize)>,
    /// The patterns that end here.
    patterns: Vec<usize>,
}

/// The naive search: every pattern is compared at every position, and nothing is skipped.
///
/// Patterns share the comparison of a common prefix, or thousands of them would take hours. Hits come
/// by start, then by pattern.
pub fn reference_search(problem: &Problem) -> Vec<Hit> {
    search(problem, Sink::collecting()).into_hits()
}

/// The hits of [`reference_search`] if there are at most `most`, and otherwise only their number.
pub fn reference_search_up_to(problem: &Problem, most: usize) -> Result<Vec<Hit>, u64> {
    let sink = search(problem, Sink::keeping(most));
    if sink.count() <= most as u64 { Ok(sink.into_hits()) } else { Err(sink.count()) }
}

fn search(problem: &Problem, mut sink: Sink) -> Sink {
    if let [_] = problem.patterns {
        Naive::prepare(problem).run(&mut Haystack::new(problem.text), Uncounted, &mut sink);
        return sink;
    }
    let (trie, text) = (trie(problem), problem.text.bytes());
    let mut unifier = Unifier::default();
    let mut pending = Vec::new();
    for start in 0..text.len() {
        pending.push((0, start));
        while let Some((node, end)) = pending.pop() {
            let Node { children, patterns } = &trie[node];
            for &index in patterns {
                let window = text[start..end].iter().copied();
                if problem.constraint == Constraint::None || unifier.unifies(&problem.patterns[index], window)
                {
                    sink.report(index, start);
                }
            }
            if let Some(&byte) = text.get(end) {
                let matching = children.iter().filter(|(bytes, _)| bytes.contains(byte));
                pending.extend(matching.map(|&(_, child)| (child, end + 1)));
            }
        }
    }
    sink
}

fn trie(problem: &Problem) -> Vec<Node> {
    let mut trie = vec![Node::default()];
    for (index, pattern) in problem.patterns.iter().enumerate() {
        let mut node = 0;
        for bytes in pattern.accepted() {
            let known = trie[node].children.iter().find(|child| child.0 == *bytes).map(|child| child.1);
            node = known.unwrap_or_else(|| {
                let child = trie.len();
                trie[node].children.push((*bytes, child));
                trie.push(Node::default());
                child
            });
        }
        trie[node].patterns.push(index);
    }
    trie
}
