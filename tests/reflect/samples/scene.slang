// Three entry points in one module. The SPIR-V beside this file comes from Slang 2026.14.1:
//   slangc scene.slang -target spirv -O0 -fvk-use-entrypoint-name -o slang.spv
//   slangc scene.slang -target spirv -O0 -fvk-use-entrypoint-name -g2 -profile spirv_1_6 -o slang-debug.spv
// The folder was then taken out of the source path in the second.

struct Camera {
    float4 eye;
    float2 jitter;
};

struct Push {
    float4 tint;
    uint index;
};

struct Varyings {
    float4 position : SV_Position;
    float2 uv : TEXCOORD0;
};

struct Targets {
    [[vk::location(0), vk::index(0)]] float4 color : SV_Target0;
    [[vk::location(0), vk::index(1)]] float4 coverage : SV_Target1;
};

[[vk::binding(0, 0)]] ConstantBuffer<Camera> camera;
[[vk::binding(1, 0)]] StructuredBuffer<float4> offsets;
[[vk::binding(0, 1)]] Texture2D<float> shadow;
[[vk::binding(1, 1)]] SamplerComparisonState comparison;
[[vk::binding(0, 2)]] RWStructuredBuffer<uint> totals;
[[vk::push_constant]] ConstantBuffer<Push> push;

[shader("compute")]
[numthreads(1, 1, 1)]
void count() {
    totals[0] += 1;
}

[shader("vertex")]
Varyings place(float3 position : POSITION, uint instance : SV_InstanceID) {
    Varyings result;
    result.position = float4(position, 1.0) + camera.eye + offsets[instance];
    result.uv = camera.jitter;
    return result;
}

[shader("fragment")]
Targets shade(Varyings input) {
    Targets result;
    result.color = push.tint;
    result.coverage = shadow.SampleCmp(comparison, input.uv, 0.5);
    return result;
}
