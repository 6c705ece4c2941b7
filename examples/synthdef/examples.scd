// The source of the .scsyndef files in this folder. `sclang examples.scd` writes them.
(
[
	// Two detuned saws on each side, under a filter that opens with the envelope.
	SynthDef(\pad, { |freq = 220, gate = 1, amp = 0.4, attack = 0.3, release = 0.9, cutoff = 1400|
		var envelope = EnvGen.kr(Env.asr(attack, 1, release, -2), gate, doneAction: 2);
		var saws = Saw.ar(freq * [0.996, 1.004]) + Saw.ar(freq);
		Out.ar(0, LPF.ar(saws, envelope * cutoff + freq) * (envelope * amp));
	}, variants: (dark: [cutoff: 400], swell: [attack: 1.5, release: 2.5, cutoff: 3000])),

	// Phase modulation at a ratio that is no whole number. It has no gate, and rings out.
	SynthDef(\bell, { |freq = 440, amp = 0.4, decay = 1.6, ratio = 3.5, bright = 2|
		var envelope = EnvGen.kr(Env.perc(0.002, decay, 1, -6), doneAction: 2);
		var modulator = SinOsc.ar(freq * ratio, 0, envelope * bright);
		Out.ar(0, SinOsc.ar(freq, modulator, envelope * amp) ! 2);
	}, variants: (marimba: [decay: 0.4, ratio: 4, bright: 1])),

	// A saw through a falling resonant filter, over a sine.
	SynthDef(\bass, { |freq = 55, gate = 1, amp = 0.3, cutoff = 2200, decay = 0.25, rq = 0.4|
		var envelope = EnvGen.kr(Env.asr(0.004, amp, 0.08), gate, doneAction: 2);
		var saw = RLPF.ar(Saw.ar(freq), XLine.kr(cutoff, 250, decay), rq);
		Out.ar(0, (SinOsc.ar(freq, 0, 0.6) + saw) * envelope ! 2);
	}),

	// The effects read the input buses, so `--input` works with them, as does a song's track.
	SynthDef(\reverb, { |mix = 0.3, room = 0.8, damp = 0.5|
		var dry = In.ar(2, 2);
		Out.ar(0, FreeVerb2.ar(dry[0], dry[1], mix, room, damp));
	}),

	SynthDef(\chorus, { |mix = 0.6, rate = 0.5, depth = 0.003|
		var dry = In.ar(2, 2);
		var wet = DelayL.ar(dry, 0.04, SinOsc.kr(rate, [0, 2], depth, 0.016));
		Out.ar(0, (wet * mix + dry) * 0.8);
	}),

	// The right side repeats half as often as the left.
	SynthDef(\echo, { |mix = 0.35, time = 0.18, decay = 2|
		var dry = In.ar(2, 2);
		Out.ar(0, CombN.ar(LPF.ar(dry, 3000), 1, time * [1, 2], decay) * mix + dry);
	}),
].do { |def|
	var path = thisProcess.nowExecutingPath.dirname +/+ def.name ++ ".scsyndef";
	File.use(path, "wb", { |file| file.write(def.asBytes) });
};
0.exit;
)
