package org.hostbin.photo;

import java.util.Arrays;

/**
 * Scales a picture down with a Lanczos filter and turns it upright. It holds only the few rows that
 * the filter spans, and its arithmetic gives the same result on every machine.
 */
final class Resampler {
  private static final int LOBES = 3;

  /** The source pixels from {@code first} on that make up one pixel of the result. */
  private static final class Taps {
    final int first;
    final float[] weights;

    Taps(int index, int from, int to) {
      double scale = (double) from / to;
      double centre = (index + 0.5) * scale;
      double radius = from == to ? 0.5 : LOBES * scale;
      first = (int) Math.max(0, Math.floor(centre - radius));
      weights = new float[(int) Math.min(from, Math.ceil(centre + radius)) - first];
      float sum = 0;
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (float) lanczos((first + i + 0.5 - centre) / scale);
        sum += weights[i];
      }
      for (int i = 0; i < weights.length; i++) {
        weights[i] /= sum;
      }
    }
  }

  private Resampler() {}

  /** {@code size} is that of the result before it is turned, and no larger than the source. */
  static Picture resample(PixelRows source, Dimensions size, Orientation orientation) {
    int channels = source.channels();
    Taps[] columns = taps(source.size().width(), size.width());
    Taps[] rows = taps(source.size().height(), size.height());
    int span = Arrays.stream(rows).mapToInt(taps -> taps.weights.length).max().orElseThrow();
    float[][] recentRows = new float[span][size.width() * channels];
    byte[] sourceRow = new byte[source.size().width() * channels];
    float[] sum = new float[size.width() * channels];
    Picture result = new Picture(orientation.upright(size), channels);
    int rowsRead = 0;
    for (int y = 0; y < size.height(); y++) {
      Taps taps = rows[y];
      for (; rowsRead < taps.first + taps.weights.length; rowsRead++) {
        source.readRow(rowsRead, sourceRow);
        narrow(sourceRow, columns, channels, recentRows[rowsRead % span]);
      }
      Arrays.fill(sum, 0);
      for (int i = 0; i < taps.weights.length; i++) {
        addWeighted(recentRows[(taps.first + i) % span], taps.weights[i], sum);
      }
      for (int x = 0; x < size.width(); x++) {
        int at = orientation.indexOf(x, y, result.size()) * channels;
        for (int channel = 0; channel < channels; channel++) {
          result.samples[at + channel] = Picture.toSample(sum[x * channels + channel]);
        }
      }
    }
    return result;
  }

  private static Taps[] taps(int from, int to) {
    Taps[] all = new Taps[to];
    Arrays.setAll(all, index -> new Taps(index, from, to));
    return all;
  }

  private static void narrow(byte[] row, Taps[] columns, int channels, float[] into) {
    for (int x = 0; x < columns.length; x++) {
      float[] weights = columns[x].weights;
      for (int channel = 0; channel < channels; channel++) {
        int at = columns[x].first * channels + channel;
        float sum = 0;
        for (int i = 0; i < weights.length; i++) {
          sum += weights[i] * (row[at + i * channels] & 0xff);
        }
        into[x * channels + channel] = sum;
      }
    }
  }

  private static void addWeighted(float[] row, float weight, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * row[i];
    }
  }

  private static double lanczos(double distance) {
    if (Math.abs(distance) >= LOBES) {
      return 0;
    }
    double angle = Math.PI * distance;
    return angle == 0
        ? 1
        : LOBES * StrictMath.sin(angle) * StrictMath.sin(angle / LOBES) / (angle * angle);
  }
}
