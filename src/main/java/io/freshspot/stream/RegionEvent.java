package io.freshspot.stream;

import io.freshspot.city.RoadChange;

/** A record of the by-region topic. The region is its key, and the tags are part of the format. */
sealed interface RegionEvent {
  Pack write(Pack out);

  default byte[] bytes() {
    return write(Pack.value()).bytes();
  }

  static RegionEvent read(byte[] bytes) {
    Unpack in = Unpack.value(bytes);
    int tag = in.tag();
    return switch (tag) {
      case 1 -> new Define(RegionSettings.read(in));
      case 2 -> new Remove(in.number());
      case 3 -> new RoadChanged(Roads.read(in), in.number());
      case 4 -> new Refresh(in.number());
      case 5 -> new FromUser(in.count(), in.text(), News.read(in));
      default -> throw new IllegalStateException("unknown region event " + tag);
    };
  }

  record Define(RegionSettings settings) implements RegionEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(1).part(settings, RegionSettings::write);
    }
  }

  record Remove(long sentAt) implements RegionEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(2).number(sentAt);
    }
  }

  record RoadChanged(RoadChange road, long sentAt) implements RegionEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(3).part(road, Roads::write).number(sentAt);
    }
  }

  record Refresh(long time) implements RegionEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(4).number(time);
    }
  }

  /** News from the user stage, meant for one generation of the region. */
  record FromUser(int generation, String user, News news) implements RegionEvent {
    @Override
    public Pack write(Pack out) {
      return news.write(out.tag(5).count(generation).text(user));
    }
  }
}
