//! The heuristics of Kanza, Safra, Sagiv and Doytsher, "Heuristic Algorithms for Route-Search
//! Queries over Geographical Data" (ACM GIS 2008), one to a file.

pub(crate) mod asa;
pub(crate) mod gext;
pub(crate) mod gins;
pub(crate) mod ifh;
pub(crate) mod rmhr;
