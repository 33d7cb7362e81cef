//! Reads model files into a plain scene.
