interface AbortSignal {}
interface AudioBuffer {}
interface AudioContext {}
interface AudioNode {}
interface BaseAudioContext {}
interface Blob {}
interface Event {}
interface EventTarget {}
interface GainNode {}
interface OfflineAudioContext {}
interface Response {}
interface URL {}
declare namespace WebAssembly {
interface Global {}
interface Instance {}
interface Memory {}
interface Module {}
}
