// Café window, © nobody. Blend One One in a comment does nothing.
Shader "Samples/Glass // not a comment"
{
    Properties
    {
        [Header(Blend {modes}, see http://example.test/*)]
        [Enum(UnityEngine.Rendering.BlendMode)] _SrcBlend ("Source (Blend Off)", Float) = 5.0
        [Enum(Blend, 10, Add, 1)][Space(4)] _DstBlend("Destination", int)=10
        _Mask ("Channels", Range (0, 15)) = 14
        _Tint ("Tint", Color) = (1, .5, -0.25, 1)
        _Sky ("Sky", Cube) = "" { TexGen CubeReflect }
        _MainTex ("C:\", 2D) = "white" {}
    }

    HLSLINCLUDE
    #define OPEN {
    #include "a/*b.hlsl"
    // Blend Zero Zero, ENDHLSL
    ENDHLSL

    SubShader
    {
        Tags { "Queue" = "Transparent" "Blend" = "Off" }
        LOD 100

        Pass
        {
            Name "DEPTH"
            ColorMask 0
            Stencil { Ref 1 Comp Always Pass Replace }
        }

        GrabPass { "_Behind" }

        Pass
        {
            Name "FORWARD"
            Blend[_SrcBlend][_DstBlend],One OneMinusSrcAlpha ZWrite Off Offset -1, -1
            CGPROGRAM
            float4 Blend(float4 c) { return c; /* } ENDCG */ }ENDCG
            ColorMask [_Mask]
        }

        UsePass "Samples/Other/SHADOW"
    }
    Fallback Off
}
