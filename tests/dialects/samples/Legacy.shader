shader "Samples/Legacy" {
category {
	blend srcalpha one
	colormask rgb
	AlphaTest Greater .01
	Fog { Color (0,0,0,0) }
	BindChannels { Bind "Color", color }

	#warning Upgrade NOTE: SubShader commented out; it isn't supported
/*SubShader {
		Pass { Tags {"LightMode" = "Always" /* Upgrade NOTE: changed */} Blend Zero Zero }
	}*/

	Subshader {
		pass {
			Material { Diffuse [_Color] }
			SetTexture [_MainTex] { combine texture * primary DOUBLE }
		}
		pass {
			Blend DstColor Zero
			Program "fp" { SubProgram "opengl " { "!!ARBfp1.0
# } Blend One One
END" } }
			#LINE 40
		}
		AlphaToMask True
	}
	Category {
		BlendOp RevSub
		SubShader { Pass { ColorMask A } }
	}
}
SubShader {
	Blend One One
	CGPROGRAM
	#pragma surface surf Lambert
	ENDCG
}
SubShader { UsePass "Samples/Glass/FORWARD" }
FallBack "VertexLit", 1
}
}
