package io.freshspot.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BoundingBoxTest {
  private static final BoundingBox BOX = new BoundingBox(10, 20, 11, 22);

  @Test
  void holdsItsEdgesAndNothingBeyond() {
    assertThat(BOX.contains(10, 20)).isTrue();
    assertThat(BOX.contains(11, 22)).isTrue();
    assertThat(BOX.contains(Math.nextDown(10.0), 21)).isFalse();
    assertThat(BOX.contains(10.5, Math.nextUp(22.0))).isFalse();
    assertThat(BOX.contains(Double.NaN, 21)).isFalse();
  }

  @Test
  void aLineMayCrossItWithBothEndsOutside() {
    assertThat(BOX.mayCross(10.5, 19, 10.5, 23)).isTrue();
    assertThat(BOX.mayCross(12, 19, 12, 23)).isFalse();
  }

  @Test
  void theBoxAroundPointsTouchesTheOutermost() {
    double[] lats = {10.5, 10, 11};
    double[] lons = {22, 21, 20};
    assertThat(BoundingBox.around(3, i -> lats[i], i -> lons[i])).isEqualTo(BOX);
  }
}
