export const PRIMER_INSTRUMENTS: (number[] | {
    engine: string;
    version: number;
    tones: ({
        start: number;
        duration: number;
        pitch: {
            wave: string;
            from: number;
            to: number;
            points: number[][];
        };
        volume: {
            from: number;
            to: number;
            points: number[][];
        };
        vibrato: {
            rate: {
                wave: string;
                from: number;
                to: number;
                points: number[][];
            };
            depth: {
                from: number;
                to: number;
                points: number[][];
            };
        };
        tremolo: {
            rate: {
                wave: string;
                from: number;
                to: number;
                points: number[][];
            };
            depth: {
                from: number;
                to: number;
                points: number[][];
            };
        };
        gate: {
            closed: {
                wave: string;
                from: number;
                to: number;
                points: number[][];
            };
            open: {
                from: number;
                to: number;
                points: number[][];
            };
        };
        harmonics: {
            volume: number;
            offset: number;
            delay: number;
        }[];
        echo: {
            delay: number;
            volume: number;
        };
        filter: {
            gain: number;
            endGain: number;
            zeros: {
                frequency: number;
                magnitude: number;
            }[];
            poles: {
                endFrequency: number;
                endMagnitude: number;
                frequency: number;
                magnitude: number;
            }[];
            points: number[][];
        };
    } | {
        start: number;
        duration: number;
        pitch: {
            wave: string;
            from: number;
            to: number;
            points: number[][];
        };
        volume: {
            from: number;
            to: number;
            points: number[][];
        };
        harmonics: {
            volume: number;
            offset: number;
            delay: number;
        }[];
        vibrato?: undefined;
        tremolo?: undefined;
        gate?: undefined;
        echo?: undefined;
        filter?: undefined;
    })[];
} | {
    engine: string;
    data: string;
    set: {
        amp: number;
    };
} | {
    Feedback: number;
    Network: number;
    operators: {
        amp: number;
        fscale: number;
        wave: number;
        attack: number;
        decay: number;
        sustain: number;
        release: number;
        suse: number;
        escale: number;
        rscale: number;
        amod: number;
        fmod: number;
    }[];
    engine: string;
    drum: string;
    data?: undefined;
    def?: undefined;
    variant?: undefined;
} | {
    Feedback: number;
    Network: number;
    operators: {
        amp: number;
        fscale: number;
        wave: number;
        attack: number;
        decay: number;
        sustain: number;
        release: number;
        suse: number;
        escale: number;
        rscale: number;
        amod: number;
        fmod: number;
    }[];
    engine: string;
    data?: undefined;
    def?: undefined;
    variant?: undefined;
} | {
    engine: string;
    data: string;
    def: string;
    variant: string;
})[];
export const PRIMER_TRACK_EXTRAS: (number | {
    volume: number;
    pan: number;
    effect: {
        engine: string;
        data: string;
        set: {
            amp: number;
        };
    };
})[];
export const PRIMER_SONG_EXTRAS: (number | {
    version: number;
    title: string;
    author: string;
    loop: number;
})[];
export const PRIMER_TEXT: string;
