//! Grouping and comparing short lists, without changing the order of their items.

/// The `items` in groups of one `key`, in the order in which the keys first appear.
pub fn grouped<T, Key: PartialEq>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> Key,
) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        match groups.iter_mut().find(|group| key(&group[0]) == key(&item)) {
            Some(group) => group.push(item),
            None => groups.push(vec![item]),
        }
    }
    groups
}

/// The items that all the `lists` have, and for each list the rest of its items.
pub fn common_and_own(lists: &[Vec<String>]) -> (Vec<String>, Vec<Vec<String>>) {
    let is_common = |item: &String| lists.iter().all(|list| list.contains(item));
    let split = |list: &Vec<String>| list.iter().cloned().partition::<Vec<_>, _>(is_common);
    (lists.first().map(split).unwrap_or_default().0, lists.iter().map(|list| split(list).1).collect())
}
