//! An interactive viewer for shadecast's shadows.
