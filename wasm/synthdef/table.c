// The one table of UGens: X(Name) stands for kt_Name, which the family's file in ugens/ defines.
// The list in docs/synthdef.md is made from this: run `node scripts/ugens.js` after a change.

#include "synthdef/table.h"

// clang-format off
#define KT_UGENS(X) \
  /* Controls */ \
  X(Control) X(AudioControl) X(LagControl) X(TrigControl) X(KeyState) X(MouseButton) X(MouseX) \
  X(MouseY) \
  /* Buses */ \
  X(In) X(InFeedback) X(InTrig) X(LagIn) X(LocalIn) X(LocalOut) X(OffsetOut) X(Out) X(ReplaceOut) \
  X(XOut) \
  /* Operators */ \
  X(BinaryOpUGen) X(MulAdd) X(Sum3) X(Sum4) X(UnaryOpUGen) \
  /* Oscillators */ \
  X(Blip) X(Formant) X(FSinOsc) X(Impulse) X(Klang) X(LFCub) X(LFPar) X(LFPulse) X(LFSaw) X(LFTri) \
  X(Phasor) X(Pulse) X(Saw) X(SinOsc) X(SinOscFB) X(SyncSaw) X(VarSaw) X(Vibrato) \
  /* Envelopes */ \
  X(Done) X(EnvGen) X(FreeSelf) X(FreeSelfWhenDone) X(IEnvGen) X(LFGauss) X(Line) X(Linen) \
  X(PauseSelf) X(PauseSelfWhenDone) X(XLine) \
  /* Panners */ \
  X(Balance2) X(BiPanB2) X(DecodeB2) X(LinPan2) X(LinXFade2) X(Pan2) X(Pan4) X(PanAz) X(PanB) \
  X(PanB2) X(Rotate2) X(XFade2) \
  /* Ranges and rates */ \
  X(A2K) X(AmpComp) X(AmpCompA) X(CheckBadValues) X(Clip) X(DC) X(Fold) X(InRange) X(InRect) \
  X(K2A) X(LinExp) X(MantissaMask) X(ModDif) X(Sanitize) X(Select) X(T2A) X(T2K) X(Wrap) \
  /* Information */ \
  X(BlockSize) X(ControlDur) X(ControlRate) X(NodeID) X(NumAudioBuses) X(NumBuffers) \
  X(NumControlBuses) X(NumInputBuses) X(NumOutputBuses) X(NumRunningSynths) X(RadiansPerSample) \
  X(SampleDur) X(SampleRate) X(SubsampleOffset) \
  /* Noise */ \
  X(BrownNoise) X(ClipNoise) X(Crackle) X(Dust) X(Dust2) X(Gendy1) X(Gendy2) X(Gendy3) \
  X(GrayNoise) X(Hasher) X(LFClipNoise) X(LFDClipNoise) X(LFDNoise0) X(LFDNoise1) X(LFDNoise3) \
  X(LFNoise0) X(LFNoise1) X(LFNoise2) X(PinkNoise) X(WhiteNoise) \
  /* Chaos */ \
  X(CuspL) X(CuspN) X(FBSineC) X(FBSineL) X(FBSineN) X(GbmanL) X(GbmanN) X(HenonC) X(HenonL) \
  X(HenonN) X(LatoocarfianC) X(LatoocarfianL) X(LatoocarfianN) X(LinCongC) X(LinCongL) X(LinCongN) \
  X(Logistic) X(LorenzL) X(QuadC) X(QuadL) X(QuadN) X(StandardL) X(StandardN) \
  /* Physical models */ \
  X(Ball) X(Spring) X(TBall) \
  /* Random numbers */ \
  X(CoinGate) X(ExpRand) X(IRand) X(LinRand) X(NRand) X(Rand) X(RandID) X(RandSeed) X(TExpRand) \
  X(TIRand) X(TRand) X(TWindex) \
  /* Filters */ \
  X(APF) X(BAllPass) X(BBandPass) X(BBandStop) X(BHiPass) X(BHiShelf) X(BLowPass) X(BLowShelf) \
  X(BPeakEQ) X(BPF) X(BPZ2) X(BRF) X(BRZ2) X(Decay) X(Decay2) X(Delay1) X(Delay2) X(Formlet) \
  X(FOS) X(FreqShift) X(Hilbert) X(HPF) X(HPZ1) X(HPZ2) X(Integrator) X(Klank) X(Lag) X(Lag2) \
  X(Lag2UD) X(Lag3) X(Lag3UD) X(LagUD) X(LeakDC) X(LPF) X(LPZ1) X(LPZ2) X(Median) X(MidEQ) \
  X(MoogFF) X(OnePole) X(OneZero) X(Ramp) X(Resonz) X(RHPF) X(Ringz) X(RLPF) X(Slew) X(Slope) \
  X(SOS) X(TwoPole) X(TwoZero) X(VarLag) \
  /* Delays */ \
  X(AllpassC) X(AllpassL) X(AllpassN) X(CombC) X(CombL) X(CombN) X(DelayC) X(DelayL) X(DelayN) \
  X(PitchShift) X(Pluck) \
  /* Reverbs */ \
  X(FreeVerb) X(FreeVerb2) X(GVerb) \
  /* Dynamics */ \
  X(Amplitude) X(Compander) X(DetectSilence) X(Limiter) X(Normalizer) \
  /* Analysis */ \
  X(LastValue) X(LeastChange) X(MostChange) X(Peak) X(PeakFollower) X(Pitch) X(RunningMax) \
  X(RunningMin) X(RunningSum) X(ZeroCrossing) \
  /* Triggers */ \
  X(Gate) X(Latch) X(PulseCount) X(PulseDivider) X(Schmidt) X(SetResetFF) X(Stepper) X(Sweep) \
  X(TDelay) X(Timer) X(ToggleFF) X(Trig) X(Trig1) \
  /* Messages */ \
  X(Poll) X(SendPeakRMS) X(SendReply) X(SendTrig) \
  /* Demand */ \
  X(Dbrown) X(Dconst) X(Ddup) X(Demand) X(DemandEnvGen) X(Dgeom) X(Dibrown) X(Diwhite) X(Dpoll) \
  X(Drand) X(Dreset) X(Dseq) X(Dser) X(Dseries) X(Dshuf) X(Dstutter) X(Dswitch) X(Dswitch1) \
  X(Duty) X(Dwhite) X(Dwrand) X(Dxrand) X(TDuty) \
  /* Buffers */ \
  X(BufChannels) X(BufDur) X(BufFrames) X(BufRateScale) X(BufRd) X(BufSampleRate) X(BufSamples) \
  X(BufWr) X(ClearBuf) X(Dbufrd) X(Dbufwr) X(LocalBuf) X(MaxLocalBufs) X(PlayBuf) \
  X(RecordBuf) X(SetBuf) \
  /* Delays in buffers */ \
  X(BufAllpassC) X(BufAllpassL) X(BufAllpassN) X(BufCombC) X(BufCombL) X(BufCombN) X(BufDelayC) \
  X(BufDelayL) X(BufDelayN) X(DelTapRd) X(DelTapWr) \
  /* Tables */ \
  X(COsc) X(DegreeToKey) X(DetectIndex) X(FoldIndex) X(Index) X(IndexInBetween) X(IndexL) X(Osc) \
  X(OscN) X(Shaper) X(VOsc) X(VOsc3) X(WrapIndex) \
  /* Grains */ \
  X(GrainBuf) X(GrainFM) X(GrainIn) X(GrainSin) X(PSinGrain) X(TGrains) X(Warp1) \
  /* Spectra */ \
  X(FFT) X(FFTTrigger) X(IFFT) X(PackFFT) X(PV_Add) X(PV_BinScramble) X(PV_BinShift) X(PV_BinWipe) \
  X(PV_BrickWall) X(PV_ConformalMap) X(PV_Conj) X(PV_Copy) X(PV_CopyPhase) X(PV_Diffuser) \
  X(PV_Div) X(PV_LocalMax) X(PV_MagAbove) X(PV_MagBelow) X(PV_MagClip) X(PV_MagDiv) \
  X(PV_MagFreeze) X(PV_MagMul) X(PV_MagNoise) X(PV_MagShift) X(PV_MagSmear) X(PV_MagSquared) \
  X(PV_Max) X(PV_Min) X(PV_Mul) X(PV_PhaseShift) X(PV_PhaseShift270) X(PV_PhaseShift90) \
  X(PV_RandComb) X(PV_RandWipe) X(PV_RectComb) X(PV_RectComb2) X(Unpack1FFT) \
  /* end */
// clang-format on

#define KT_UGEN_DECLARATION(name) extern const kt_ugen kt_##name;
#define KT_UGEN_ADDRESS(name) &kt_##name,
#define KT_UGEN_NAME(name) #name "\0"

KT_UGENS(KT_UGEN_DECLARATION)

const kt_ugen *kt_find_ugen(kt_bytes name) {
  static const kt_ugen *const ugens[] = {KT_UGENS(KT_UGEN_ADDRESS)};
  const char *known = KT_UGENS(KT_UGEN_NAME);
  for (int index = 0; *known; index++) {
    uint32_t same = 0;
    while (same < name.length && known[same] && (uint8_t)known[same] == name.at[same])
      same++;
    if (same == name.length && !known[same])
      return ugens[index];
    while (*known++)
      continue;
  }
  return NULL;
}
