package io.freshspot.stream;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user stage tells a region about one user. It has settled all conflicts, and one user's
 * news stays in order, so a region applies it as it comes. The tags are part of the format.
 */
sealed interface News {
  Pack write(Pack out);

  static News read(Unpack in) {
    int tag = in.tag();
    return switch (tag) {
      case 1 -> new CheckedIn(Sighting.read(in));
      case 2 -> new Found(Position.read(in));
      case 3 -> new Passed(Position.read(in));
      case 4 -> new Left();
      case 5 -> new ProfileChanged(in.optional(UserProfile::read));
      case 6 -> new Friends(in.list(Unpack::text), in.flag());
      default -> throw new IllegalStateException("unknown news " + tag);
    };
  }

  /** Her newest check-in, to be broadcast if she is a hotspot. */
  record CheckedIn(Sighting sighting) implements News {
    @Override
    public Pack write(Pack out) {
      return out.tag(1).part(sighting, Sighting::write);
    }
  }

  /** She was already here when the region came to cover the place. */
  record Found(Position position) implements News {
    @Override
    public Pack write(Pack out) {
      return out.tag(2).part(position, Position::write);
    }
  }

  /** An outdated check-in, which still shows a region without a map that people walk there. */
  record Passed(Position position) implements News {
    @Override
    public Pack write(Pack out) {
      return out.tag(3).part(position, Position::write);
    }
  }

  /** Her position and profile are no longer this region's business. */
  record Left() implements News {
    @Override
    public Pack write(Pack out) {
      return out.tag(4);
    }
  }

  record ProfileChanged(@Nullable UserProfile profile) implements News {
    @Override
    public Pack write(Pack out) {
      return out.tag(5).optional(profile, UserProfile::write);
    }
  }

  /** Her halves of these friendships now hold in this region, or no longer do. */
  record Friends(List<String> friends, boolean held) implements News {
    @Override
    public Pack write(Pack out) {
      return out.tag(6).list(friends, Pack::text).flag(held);
    }
  }
}
