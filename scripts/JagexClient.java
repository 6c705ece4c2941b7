// For bench/jagex-client.js: java -cp CLIENT JagexClient.java PASSES FILE...
// Prints a line for each file, with its best time in milliseconds and its samples in base64.

import jagex3.io.Packet;
import jagex3.sound.JagFX;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;

class JagexClient {
  public static void main(String[] arguments) throws Exception {
    int passes = Integer.parseInt(arguments[0]);
    int count = arguments.length - 1;
    byte[][] sounds = new byte[count][];
    long[] best = new long[count];
    Arrays.fill(best, Long.MAX_VALUE);
    for (int pass = 0; pass < passes; pass++) {
      for (int i = 0; i < count; i++) {
        byte[] file = Files.readAllBytes(Path.of(arguments[i + 1]));
        long start = System.nanoTime();
        sounds[i] = new JagFX(new Packet(file)).makeSound();
        best[i] = Math.min(best[i], System.nanoTime() - start);
      }
    }
    for (int i = 0; i < count; i++)
      System.out.println(best[i] / 1e6 + " " + Base64.getEncoder().encodeToString(sounds[i]));
  }
}
