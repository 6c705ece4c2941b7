// Sound effects as a game's source has them. `kilotone info examples/effects.js --all` lists them.

// biome-ignore format: a line for each
export const effects = {
  jump: [8, 0, 0, 1, 160, 1, 8, 7, 0, 1, 90, 3, 0, 3600, 0, 1400, 110, 2, 5000, 200],
  gem: [9, 0, 0, 0, 150, 3, 10, 7, 0, 0, 110, 0, 0, 20, 700, 5000, 130, 0, 0, 0, 1, 70],
  crash: [6, 0, 0, 1, 200, 2, 5, 0, 0, 1, 200, 0, 190, 20, 1500, 24000, 150, 2, 1600, 190],
};
