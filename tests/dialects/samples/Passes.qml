// Café lights, © nobody. PipelineStateOverride { blendEnabled: true } in a comment does nothing.
import QtQuick
import QtQuick3D
import QtQuick3D as Q3D

View3D {
    id: root
    property bool blendEnabled: true
    property string note: "PipelineStateOverride { \" }"
    property real half: width / 2 / root.scale

    function label(n) {
        if (n) /[}"/]/.test(n)
        return `} ${ n > 0 ? `{${n}` : '}' } PipelineStateOverride {`
    }

    RenderPass {
        commands: [
            ColorAttachment { target: colors },
            PipelineStateOverride {
                id: glass
                depthTestEnabled: root.ready ? !blendEnabled : root.blendEnabled
                blendEnabled: true
                targetBlend0.enable: true
                targetBlend0.srcColor: RenderTargetBlend.SrcAlpha // straight alpha
                targetBlend0.colorWrite: RenderTargetBlend.R
                    | (RenderTargetBlend.G | RenderTargetBlend.B)
            }
        ]
    }

    RenderPass {
        commands: [
            Q3D.PipelineStateOverride {
                objectName: "glow"; blendEnabled: true
                property int targetBlend0Copy: root.mode
                targetBlend1 {
                    blendEnabled: true
                    dstColor: Q3D.RenderTargetBlend.One; opColor: RenderTargetBlend.Max
                }
                targetBlend7: ({ "srcColor": RenderTargetBlend.Zero, colorWrite: 0x8 })
            },
            PipelineStateOverride { cullMode: PipelineStateOverride.Back }
        ]
    }
}
