// Generated from shadecast's `screen/steps.wgsl` by `cargo xtask shaders`. Do not edit.

float3x3 position_steps(float3 place)
{
    const ScreenBatch _e1 = screen_batch();
    float4x4 matrix_ = _e1.eye_from_pixel;
    float4 point_ = mul(float4(place, 1.0), matrix_);
    float3 from_eye = (point_.xyz / (point_.w).xxx);
    return mul((1.0 / point_.w), float3x3((matrix_[0].xyz - (from_eye * matrix_[0].w)), (matrix_[1].xyz - (from_eye * matrix_[1].w)), (matrix_[2].xyz - (from_eye * matrix_[2].w))));
}
