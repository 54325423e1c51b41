//! A route-search engine: the best route through a pharmacy, a coffee shop and a department store
