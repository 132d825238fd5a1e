package io.freshspot.stream.messages;

import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryWriter;
import org.jspecify.annotations.Nullable;

/** A region's settings for consent and for what broadcasts reveal. Each is off by default. */
public record PrivacySettings(boolean optIn, boolean anonymous, double maxAccuracyMeters) {
  public static final PrivacySettings OFF = new PrivacySettings(false, false, 0);

  /** Whether a user with this profile, or with none, may be picked. */
  public boolean mayPick(@Nullable UserProfile profile) {
    return profile == null ? !optIn : profile.eligible() && (!optIn || profile.optsIn());
  }

  public boolean isTooVague(double accuracyMeters) {
    return maxAccuracyMeters > 0 && accuracyMeters > maxAccuracyMeters;
  }

  static void write(BinaryWriter out, PrivacySettings settings) {
    out.flag(settings.optIn).flag(settings.anonymous).real(settings.maxAccuracyMeters);
  }

  /** Every kind of value that holds a region's settings has these from its version 2. */
  static PrivacySettings read(BinaryReader in) {
    return in.version() < 2 ? OFF : new PrivacySettings(in.flag(), in.flag(), in.real());
  }
}
