// One of jacdac-ts's simulated lights behind a hub on loopback: `strip.cjs LedStripServer|LedServer PIXELS`.
// It prints its port, and then its pixels in hex for each line that it is given.
const net = require("net")
const readline = require("readline")
const jacdac = require("jacdac-ts")

for (const level of ["debug", "info", "log"]) console[level] = () => {}
const say = line => process.stdout.write(`${line}\n`)

const bus = new jacdac.JDBus([], { disableRoleManager: true })
const [server, pixels] = process.argv.slice(2)
const strip = new jacdac[server]({ numPixels: Number(pixels) })
bus.addServiceProvider(new jacdac.JDServerServiceProvider("strip", [strip]))
bus.start()

const hub = net.createServer(client => {
    let held = Buffer.alloc(0)
    const bridge = jacdac.createProxyBridge(frame => client.write(Buffer.from([frame.length, ...frame])))
    bridge.bus = bus
    client.setNoDelay(true)
    client.on("error", () => {}).on("close", () => (bridge.bus = undefined))
    client.on("data", bytes => {
        for (held = Buffer.concat([held, bytes]); held.length > held[0]; held = held.subarray(1 + held[0])) {
            bridge.receiveFrameOrPacket(new Uint8Array(held.subarray(1, 1 + held[0])))
        }
    })
})
hub.listen(0, "127.0.0.1", () => say(hub.address().port))

readline
    .createInterface({ input: process.stdin })
    .on("line", () => say(Buffer.from(strip.colors).toString("hex")))
    .on("close", () => process.exit())
