//! The decisions behind shadecast's shadows, with no graphics API.
