// Rounded, translucent cards with text, which sway over a gradient. The last argument is the seconds to time.
import QtQuick
import QtQuick.Window

Window {
    id: window
    property int frame: 0
    property double start: 0
    readonly property int warmUp: 10
    width: 1280; height: 720; visible: true

    onFrameSwapped: {
        if (++frame == warmUp)
            start = Date.now()
        const seconds = (Date.now() - start) / 1000
        if (frame > warmUp && seconds > Number(Qt.application.arguments.slice(-1)[0]))
            console.log("frames a second: " + (frame - warmUp) / seconds)
    }
    Rectangle {
        anchors.fill: parent
        gradient: Gradient {
            GradientStop { position: 0; color: "midnightblue" }
            GradientStop { position: 1; color: "teal" }
        }
    }
    Repeater {
        model: 48
        Rectangle {
            x: index % 8 * 156 + 8; y: Math.floor(index / 8) * 116 + 8
            width: 170; height: 125; radius: 12; border.width: 2; opacity: 0.85
            color: Qt.hsla(index / 48, 0.6, 0.75, 1)
            rotation: 6 * Math.sin(window.frame / 10 + index)
            Text {
                anchors.fill: parent; anchors.margins: 10; wrapMode: Text.WordWrap
                text: "Card " + index + ". A few lines of text, as a list or a dashboard would show them."
            }
        }
    }
}
