//! Materials and textures.

use serde_json::json;
use shadecast_scene::{AlphaMode, Image, Material, Scene, Texture, Wrap};

use crate::model::{Model, assert_one_warning, data_uri, open_beside, png};

#[test]
fn an_empty_material_has_the_defaults_of_the_specification() {
    let mut model = Model::triangle();
    model.material(json!({}));
    let m = &model.load().materials[0];
    assert_eq!((m.base_color, m.metallic, m.roughness, m.emissive), ([1.0; 4], 1.0, 1.0, [0.0; 3]));
    assert_eq!((m.alpha_mode, m.double_sided), (AlphaMode::Opaque, false));
    model.material(json!({ "alphaMode": "MASK" }));
    assert_eq!(model.load().materials[0].alpha_mode, AlphaMode::Mask { cutoff: 0.5 });
}

#[test]
fn each_slot_gets_its_own_factor_image_and_sampler() {
    let mut model = Model::triangle();
    model.json["images"] = (0..6).map(|i| json!({ "uri": data_uri(&png(1, 2, &[i; 8])) })).collect();
    model.json["textures"] = (0..6).map(|i| json!({ "source": 5 - i })).collect();
    model.json["textures"][0]["sampler"] = 0.into();
    model.json["samplers"] = json!([{ "wrapS": 33071, "wrapT": 33648, "magFilter": 9728 }]);
    model.material(json!({
        "pbrMetallicRoughness": {
            "baseColorFactor": [0.1, 0.2, 0.3, 0.4], "metallicFactor": 0.5, "roughnessFactor": 0.6,
            "baseColorTexture": { "index": 0 }, "metallicRoughnessTexture": { "index": 1 },
        },
        "normalTexture": { "index": 2, "scale": 2 },
        "occlusionTexture": { "index": 3, "strength": 0.7 },
        "emissiveTexture": { "index": 4 },
        "emissiveFactor": [1, 0.5, 0],
        "extensions": { "KHR_materials_emissive_strength": { "emissiveStrength": 4 } },
        "alphaMode": "BLEND",
        "doubleSided": true,
    }));
    let scene = model.load();
    let m = &scene.materials[0];
    assert_eq!((m.base_color, m.metallic, m.roughness), ([0.1, 0.2, 0.3, 0.4], 0.5, 0.6));
    assert_eq!((m.normal_scale, m.occlusion_strength, m.emissive), (2.0, 0.7, [4.0, 2.0, 0.0]));
    assert_eq!((m.alpha_mode, m.double_sided), (AlphaMode::Blend, true));

    let slots =
        [m.base_color_texture, m.metallic_roughness_texture, m.normal_texture, m.occlusion_texture, m.emissive_texture];
    let slots = slots.map(Option::unwrap);
    assert_eq!(slots.map(|texture| scene.images[texture.image].rgba[0]), [5, 4, 3, 2, 1]);
    assert_eq!((slots[0].sampler.wrap, slots[0].sampler.nearest), ([Wrap::Clamp, Wrap::Mirror], true));
    assert_eq!((slots[1].sampler.wrap, slots[1].sampler.nearest), ([Wrap::Repeat; 2], false));
    assert_eq!((scene.images.len(), scene.images[0].width, scene.images[0].height), (5, 1, 2));
}

#[test]
fn the_base_colour_always_uses_the_first_uvs() {
    let mut model = Model::furnished();
    model.attribute("TEXCOORD_1", &[[0.75, 1.0]; 3]);
    model.material(json!({
        "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "texCoord": 1 } },
        "occlusionTexture": { "index": 0 },
    }));
    let scene = model.load();
    assert_eq!(scene.meshes[0].uvs, [[0.75, 1.0]; 3]);
    assert_eq!(scene.meshes[0].second_uvs, Some(vec![[0.25, 0.5]; 3]));
    assert!(!scene.materials[0].base_color_texture.unwrap().second_uvs);
    assert!(scene.materials[0].occlusion_texture.unwrap().second_uvs);
}

#[test]
fn a_jpeg_under_the_wrong_name_is_read_as_opaque() {
    let mut jpeg = Vec::new();
    image::codecs::jpeg::JpegEncoder::new(&mut jpeg).encode(&[128; 64], 8, 8, image::ExtendedColorType::L8).unwrap();
    let mut model = Model::furnished();
    model.json["images"] = json!([{ "uri": "bark.png", "mimeType": "image/png" }]);
    let scene = open_beside(model.glb(), &[("bark.png", &jpeg)]).unwrap();
    assert_eq!(scene.images[0].rgba, [128, 128, 128, 255].repeat(64));
}

#[test]
fn an_image_that_cannot_be_used_is_a_warning() {
    let whole = png(8, 8, &[7; 256]);
    let wide = png(16_385, 1, &[0; 16_385 * 4]);
    let files: &[(&str, &[u8])] =
        &[("text.png", b"hello"), ("cut.png", &whole[..whole.len() - 30]), ("wide.png", &wide)];
    for (uri, cause) in
        [("absent.png", "cannot read"), ("text.png", "not a PNG"), ("cut.png", "left out"), ("wide.png", "16385x1")]
    {
        let mut model = Model::furnished();
        model.json["images"] = json!([{ "uri": uri }]);
        let scene = open_beside(model.glb(), files).unwrap();
        assert_one_warning(&scene, uri);
        assert_one_warning(&scene, cause);
        assert_eq!((scene.triangles(), scene.materials[0].base_color_texture), (1, None));
    }
}

#[test]
fn a_texture_transform_scales_then_turns_then_moves() {
    let mut model = Model::furnished();
    let transform = json!({ "offset": [10, 20], "rotation": std::f64::consts::FRAC_PI_2, "scale": [4, 6] });
    model.material(json!({
        "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "extensions": { "KHR_texture_transform": transform } } },
        "occlusionTexture": { "index": 0 },
    }));
    let mesh = &model.load().meshes[0];
    // (0.25, 0.5) scales to (1, 3). With v down, a quarter turn anticlockwise takes that to (3, -1).
    assert!(glam::Vec2::from(mesh.uvs[0]).abs_diff_eq([13.0, 19.0].into(), 1e-5), "{:?}", mesh.uvs);
    assert_eq!(mesh.second_uvs, Some(vec![[0.25, 0.5]; 3]));
}

#[test]
fn specular_glossiness_tells_paint_from_metal() {
    let load = |values: serde_json::Value| {
        let mut model = Model::furnished();
        model.json["images"] = json!([{ "bufferView": model.view(&png(2, 1, &[255, 200, 100, 255, 0, 0, 0, 0])) }]);
        model.json["extensionsRequired"] = json!(["KHR_materials_pbrSpecularGlossiness"]);
        model.material(json!({ "extensions": { "KHR_materials_pbrSpecularGlossiness": values } }));
        model.load()
    };
    let paint = load(json!({ "diffuseFactor": [1, 0, 0, 1], "specularFactor": [0, 0, 0], "glossinessFactor": 0.25 }));
    let paint = &paint.materials[0];
    assert_eq!((paint.base_color, paint.metallic, paint.roughness), ([1.0, 0.0, 0.0, 1.0], 0.0, 0.75));

    let scene = load(json!({ "diffuseFactor": [0, 0, 0, 1], "specularGlossinessTexture": { "index": 0 } }));
    let texels = |texture: Option<shadecast_scene::Texture>| &scene.images[texture.unwrap().image].rgba;
    assert_eq!(texels(scene.materials[0].base_color_texture), &[255, 200, 100, 255, 0, 0, 0, 255]);
    assert_eq!(texels(scene.materials[0].metallic_roughness_texture), &[255, 0, 255, 255, 255, 255, 0, 255]);
}

#[test]
fn transmission_is_read_with_its_texture_and_leaves_the_alpha_alone() {
    let mut model = Model::triangle();
    model.json["images"] = json!([{ "uri": data_uri(&png(1, 1, &[128, 0, 0, 255])) }]);
    model.json["textures"] = json!([{ "source": 0 }]);
    let transmission = json!({ "transmissionFactor": 0.5, "transmissionTexture": { "index": 0 } });
    model.material(json!({
        "pbrMetallicRoughness": { "baseColorFactor": [1, 0.5, 0, 1], "metallicFactor": 0.25 },
        "extensions": { "KHR_materials_transmission": transmission },
    }));
    let scene = model.load();
    let material = &scene.materials[0];
    assert_eq!((material.alpha_mode, material.translucency().color), (AlphaMode::Opaque, [0.375, 0.1875, 0.0, 1.0]));
    assert_eq!(scene.translucency_image(material).0.rgba, [188, 188, 188, 255]);
}

#[test]
fn what_is_not_drawn_is_named_once() {
    let mut model = Model::triangle();
    let extensions =
        json!({ "KHR_materials_sheen": {}, "KHR_materials_ior": { "ior": 1.3 }, "KHR_materials_volume": {} });
    model.material(json!({ "extensions": extensions }));
    model.json["extensionsUsed"] = json!(["KHR_materials_sheen", "KHR_materials_volume", "KHR_xmp_json_ld"]);
    assert_eq!(model.load().warnings, ["these extensions are ignored: KHR_materials_ior, KHR_materials_sheen"]);
}

#[test]
fn an_image_that_many_masks_would_copy_is_scaled_down_and_named() {
    let texels = [[9, 9, 9, 0].repeat(1 << 20), [9, 9, 9, 255].repeat(3 << 20)].concat();
    let image = json!([{ "name": "leaves", "uri": data_uri(&png(2048, 2048, &texels)) }]);
    // Each cutoff makes a mask of its own, and 31 of this size fit beside the image.
    for (cutoffs, side) in [(31, 2048), (32, 1024)] {
        let mut model = Model::triangle();
        (model.json["images"], model.json["textures"]) = (image.clone(), json!([{ "source": 0 }]));
        let texture = json!({ "baseColorTexture": { "index": 0 } });
        let material = |at| json!({ "alphaMode": "MASK", "alphaCutoff": 0.1 + f64::from(at) / 50.0, "pbrMetallicRoughness": texture });
        model.json["materials"] = (0..cutoffs).map(material).collect();
        model.json["meshes"][0]["primitives"] =
            (0..cutoffs).map(|at| json!({ "attributes": { "POSITION": 0 }, "material": at })).collect();
        let scene = model.load();
        let warning = "textures are scaled down to fit in memory: image 0 \"leaves\" to 1024x1024";
        assert_eq!(
            (scene.images[0].width, scene.warnings),
            (side, Vec::from_iter((side < 2048).then(|| warning.to_owned())))
        );
    }
}

#[test]
fn the_images_of_much_glass_share_one_budget() {
    let (mut scene, mut glass) = (Scene::default(), Material::default());
    glass.transmission = 1.0;
    for (count, side) in [(8, 2048), (9, 1024)] {
        scene.images.resize(count, Image { width: 2048, height: 2048, rgba: vec![0; 4 << 22] });
        scene.materials.resize(count, glass.clone());
        (0..count).for_each(|at| scene.materials[at].base_color_texture = Some(Texture::new(at)));
        assert_eq!(scene.translucency_image(&scene.materials[0]).0.width, side);
    }
}
