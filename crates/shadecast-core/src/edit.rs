//! The methods that are the same in every back end: those that change the scene, and those that report on a frame.

/// Declares the methods, in the `impl` of a type with a `driver`. The crate's root types must be in
/// scope.
#[doc(hidden)]
#[macro_export]
macro_rules! scene_methods {
    () => {
        /// Copies an opaque mesh: three indices for each triangle. Both sides of a triangle cast.
        pub fn add_mesh(&mut self, positions: &[[f32; 3]], indices: &[u32]) -> Result<MeshId, Error> {
            let source = MeshSource::new($crate::Attribute::new(bytemuck::cast_slice(positions), 0, 12));
            self.driver.scene.add_mesh_from(source.with_indices_u32(indices), &self.driver.planner.config().hardware)
        }

        /// Copies a mesh that casts only where `mask` is solid. `uvs` holds each vertex's texture coordinates,
        /// with (0, 0) at the mask's top left.
        pub fn add_cutout_mesh(
            &mut self,
            positions: &[[f32; 3]],
            indices: &[u32],
            uvs: &[[f32; 2]],
            mask: MaskId,
        ) -> Result<MeshId, Error> {
            let source = MeshSource::new($crate::Attribute::new(bytemuck::cast_slice(positions), 0, 12));
            let source = source.with_cutout($crate::Attribute::new(bytemuck::cast_slice(uvs), 0, 8), mask);
            self.driver.scene.add_mesh_from(source.with_indices_u32(indices), &self.driver.planner.config().hardware)
        }

        /// Copies a mesh from interleaved vertices, with 16-bit indices or none, as glass, or with a skin or morph targets.
        pub fn add_mesh_from(&mut self, source: MeshSource<'_>) -> Result<MeshId, Error> {
            let (scene, planner) = (&mut self.driver.scene, &mut self.driver.planner);
            scene.add_mesh_from(source, &planner.config().hardware).inspect(|_| planner.follow(scene))
        }

        /// Adds a mesh that was prepared beforehand, which takes next to no time. Each `prepare` then uploads 2 MiB of such
        /// meshes, oldest first: some 30,000 triangles. A mesh casts from the one that completes it. Frames that
        /// are never rendered make no progress.
        pub fn add_prepared_mesh(&mut self, mesh: PreparedMesh) -> Result<MeshId, Error> {
            let (scene, planner) = (&mut self.driver.scene, &mut self.driver.planner);
            scene.add_prepared_mesh(mesh, &planner.config().hardware).inspect(|_| planner.follow(scene))
        }

        /// False while a [prepared mesh](Self::add_prepared_mesh) is on its way to the device, and casts nothing.
        pub fn is_uploaded(&self, mesh: MeshId) -> Result<bool, Error> {
            self.driver.scene.is_uploaded(mesh)
        }

        /// Has the next `prepare` upload all that is left of the prepared meshes, as a loading screen wants.
        pub fn finish_uploads(&mut self) {
            self.driver.scene.finish_uploads();
        }

        /// Poses one caster of a mesh [with a skin](MeshSource::with_skin). Each joint's matrix is affine, and takes the
        /// rest pose to the mesh's space: it includes the inverse bind matrix, and not the caster's transform. They start
        /// out as identities, and giving the same ones again redraws nothing.
        ///
        /// The device skins the vertices and refits the BVH. Without compute shaders, `prepare` does it on the CPU.
        pub fn set_joints(
            &mut self,
            caster: CasterId,
            joints: impl IntoIterator<Item = impl Into<mint::ColumnMatrix4<f32>>>,
        ) -> Result<(), Error> {
            self.driver.scene.set_joints(caster, joints)
        }

        /// Gives one caster a weight for each of its mesh's [morph targets](MeshSource::with_morph_targets). They start out
        /// as 0. They are applied as [joints](Self::set_joints) are.
        pub fn set_morph_weights(&mut self, caster: CasterId, weights: &[f32]) -> Result<(), Error> {
            self.driver.scene.set_morph_weights(caster, weights)
        }

        /// Moves the vertices of a mesh with no skin and no morph targets. Their number stays the same. The next `prepare`
        /// refits the mesh's BVH on the CPU. It builds a new one only at the first move, when a seam opens, or when rays
        /// would cost twice as much.
        pub fn set_positions(&mut self, mesh: MeshId, positions: &[[f32; 3]]) -> Result<(), Error> {
            self.driver.scene.set_positions(mesh, positions)
        }

        /// Adds a mesh that the host draws itself, in [`render_with`](Self::render_with), for vertices that only its
        /// shaders know. All of it must stay within this box in the mesh's space. Its casters are drawn anew
        /// after each `prepare`.
        ///
        /// No ray can hit it, so `exact` and `edge` act as `linear` where the box's shadow falls.
        pub fn add_host_mesh(
            &mut self,
            min: impl Into<mint::Vector3<f32>>,
            max: impl Into<mint::Vector3<f32>>,
        ) -> Result<MeshId, Error> {
            self.driver.scene.add_host_mesh([min.into(), max.into()])
        }

        /// Gives a new box to a mesh that the host draws.
        pub fn set_host_bounds(
            &mut self,
            mesh: MeshId,
            min: impl Into<mint::Vector3<f32>>,
            max: impl Into<mint::Vector3<f32>>,
        ) -> Result<(), Error> {
            self.driver.scene.set_host_bounds(mesh, [min.into(), max.into()])
        }

        /// Frees a mesh that has no casters left.
        pub fn remove_mesh(&mut self, mesh: MeshId) -> Result<(), Error> {
            self.driver.scene.remove_mesh(mesh)
        }

        /// Copies a mask, which any number of meshes may share.
        pub fn add_mask(&mut self, mask: Mask<'_>) -> Result<MaskId, Error> {
            self.driver.scene.add_mask(mask, &self.driver.planner.config().hardware)
        }

        /// Frees a mask that has no meshes left.
        pub fn remove_mask(&mut self, mask: MaskId) -> Result<(), Error> {
            self.driver.scene.remove_mask(mask)
        }

        /// Places a mesh in the world. The transform is affine, and may mirror, shear or flatten.
        pub fn add_caster(
            &mut self,
            mesh: MeshId,
            world_from_mesh: impl Into<mint::ColumnMatrix4<f32>>,
        ) -> Result<CasterId, Error> {
            self.driver.scene.add_caster(mesh, world_from_mesh)
        }

        /// Moves a caster. Giving the transform that it has already redraws nothing.
        pub fn set_transform(
            &mut self,
            caster: CasterId,
            world_from_mesh: impl Into<mint::ColumnMatrix4<f32>>,
        ) -> Result<(), Error> {
            self.driver.scene.set_transform(caster, world_from_mesh)
        }

        /// Hides or shows a caster. Casters start out visible.
        pub fn set_visible(&mut self, caster: CasterId, visible: bool) -> Result<(), Error> {
            self.driver.scene.set_visible(caster, visible)
        }

        /// Puts a caster on these layers, as bits. It throws a shadow only where it shares one with the
        /// [light](Light::with_layers), and one with the [camera](Camera::with_layers). It starts out with bit 0 alone.
        pub fn set_layers(&mut self, caster: CasterId, layers: u32) -> Result<(), Error> {
            self.driver.scene.set_layers(caster, layers)
        }

        /// Removes a caster, and keeps its mesh.
        pub fn remove_caster(&mut self, caster: CasterId) -> Result<(), Error> {
            self.driver.scene.remove_caster(caster)
        }

        /// Adds a light. Shaders know it by [`LightId::index`].
        pub fn add_light(&mut self, light: Light) -> Result<LightId, Error> {
            self.driver.scene.add_light(light)
        }

        /// Replaces a light, which keeps its index.
        pub fn set_light(&mut self, id: LightId, light: Light) -> Result<(), Error> {
            self.driver.scene.set_light(id, light)
        }

        /// Removes a light. Its index reads as fully lit until a new light takes it.
        pub fn remove_light(&mut self, light: LightId) -> Result<(), Error> {
            self.driver.scene.remove_light(light)
        }
    };
}

/// Declares what else every back end's `Shadows` takes straight from its `driver`. The crate's root types must be in scope.
#[doc(hidden)]
#[macro_export]
macro_rules! driver_methods {
    () => {
        impl Shadows {
            /// Forgets all that earlier frames have left: the maps, how they were fitted, and which casters move. What follows
            /// then depends on the scene alone, as frames that are rendered on several machines must. Meshes stay on the device.
            pub fn forget_frames(&mut self) {
                self.driver.forget_frames();
            }

            /// The filter in use. It is never [`Filter::Auto`].
            pub fn filter(&self) -> Filter {
                self.driver.planner.config().technique.filter
            }

            /// Where rays are cast. It is never [`Rays::Auto`]. It is [`Rays::Inline`] under a filter that casts none, and from the
            /// second frame of a host that has never called [`trace_screen`](Self::trace_screen). Direct3D 11 has no [`Rays::Hardware`].
            pub fn rays(&self) -> Rays {
                self.driver.planner.rays()
            }

            /// Whether the device and the settings let [`trace_screen`](Self::trace_screen) cast rays, so that a depth prepass pays.
            pub fn has_screen_pass(&self) -> bool {
                self.driver.planner.config().lookup.has_screen_pass
            }

            /// Builds every pipeline of the library's that such frames may need under the present settings, so that no frame
            /// stalls to compile one. It may take seconds, so call it while loading, and again after a change of the settings or
            /// of the device. Each call builds only what is missing, so make one for each kind of depth buffer.
            pub fn warm_up(&mut self, expected: $crate::WarmUp) -> Result<(), Error> {
                self.driver.warm_up(expected)
            }

            /// The work and memory of the last [`prepare`](Self::prepare), and of the calls since. Ask at the end of a
            /// camera's frame, when its counts are whole.
            pub fn stats(&self) -> Stats {
                self.driver.stats()
            }

            /// Where the maps of the camera with this id lie, in the world and in the atlas, as of its last
            /// [`prepare`](Self::prepare). A camera's id is 0 unless it was given another.
            pub fn maps(&self, camera: u32) -> Vec<$crate::MapInfo> {
                self.driver.planner.maps(&self.driver.scene, camera)
            }

            /// What the device or the budget forced lower, as of the last [`prepare`](Self::prepare).
            pub fn notices(&self) -> &[Notice] {
                &self.driver.notices
            }
        }

        impl std::fmt::Debug for Shadows {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct("Shadows")
                    .field("settings", self.settings())
                    .field("stats", &self.stats())
                    .finish_non_exhaustive()
            }
        }
    };
}
