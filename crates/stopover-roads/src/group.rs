//! Counting sort, from which every adjacency list here is made.

/// Sorts the indexes of `keys` by key, and gives with them where each of `count` keys starts.
pub(crate) fn group(count: usize, keys: impl Iterator<Item = u32> + Clone) -> (Vec<u32>, Vec<u32>) {
    let mut starts = vec![0; count + 2];
    keys.clone().for_each(|key| starts[key as usize + 2] += 1);
    for key in 1..starts.len() {
        starts[key] += starts[key - 1];
    }
    let mut indexes = vec![0; starts[count + 1] as usize];
    for (index, key) in keys.enumerate() {
        let next = &mut starts[key as usize + 1];
        indexes[*next as usize] = index as u32;
        *next += 1;
    }
    starts.pop();
    (starts, indexes)
}
