//! A small renderer on shadecast's public API.
