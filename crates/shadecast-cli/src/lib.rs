//! The shadecast command.
