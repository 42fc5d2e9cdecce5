// jacdac-ts as the host of a served strip: `client.cjs HOST:PORT`.
// It waits for the strip to announce itself, prints how many pixels that has, and makes them all green.
const net = require("net")
const jacdac = require("jacdac-ts")

for (const level of ["debug", "info", "log"]) console[level] = () => {}

const [host, port] = process.argv[2].split(":")
const socket = net.connect(Number(port), host)
const bus = new jacdac.JDBus([], { disableRoleManager: true })
const bridge = jacdac.createProxyBridge(frame => socket.write(Buffer.from([frame.length, ...frame])))
bridge.bus = bus
bus.start()

let held = Buffer.alloc(0)
socket.on("data", bytes => {
    for (held = Buffer.concat([held, bytes]); held.length > held[0]; held = held.subarray(1 + held[0])) {
        bridge.receiveFrameOrPacket(new Uint8Array(held.subarray(1, 1 + held[0])))
    }
})

bus.on(jacdac.DEVICE_ANNOUNCE, async device => {
    for (const strip of device.services({ serviceClass: jacdac.SRV_LED_STRIP })) {
        const pixels = strip.register(jacdac.LedStripReg.NumPixels)
        await pixels.refresh()
        await strip.sendCmdAsync(jacdac.LedStripCmd.Run, jacdac.lightEncode("setall #\nshow 0", [0x00ff00]), true)
        process.stdout.write(`${pixels.uintValue}\n`, () => process.exit())
    }
})
setTimeout(() => process.exit(1), 30000)
