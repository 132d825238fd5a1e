package io.freshspot.stream;

/** A record of the by-user topic. The user is its key, and the tags are part of the format. */
sealed interface UserEvent {
  Pack write(Pack out);

  default byte[] bytes() {
    return write(Pack.value()).bytes();
  }

  static UserEvent read(byte[] bytes) {
    Unpack in = Unpack.value(bytes);
    int tag = in.tag();
    return switch (tag) {
      case 1 -> new CheckedIn(Sighting.read(in));
      case 2 -> new FriendChanged(in.text(), in.number(), in.flag());
      case 3 -> new ProfileChanged(UserProfile.read(in));
      case 4 -> new Forget(in.number());
      case 5 -> new ForgetFriend(in.text(), in.number());
      case 6 -> new ResumeTransfers();
      case 7 -> new ResumeForget(in.text(), in.number());
      default -> throw new IllegalStateException("unknown user event " + tag);
    };
  }

  record CheckedIn(Sighting sighting) implements UserEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(1).part(sighting, Sighting::write);
    }
  }

  /** This user's half of a friendship change. The friend gets the other half. */
  record FriendChanged(String friend, long time, boolean added) implements UserEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(2).text(friend).number(time).flag(added);
    }
  }

  record ProfileChanged(UserProfile profile) implements UserEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(3).part(profile, UserProfile::write);
    }
  }

  /** Erase everything about this user that is dated up to a moment. */
  record Forget(long upTo) implements UserEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(4).number(upTo);
    }
  }

  /** Erase this user's half of a friendship with someone who was forgotten. */
  record ForgetFriend(String friend, long upTo) implements UserEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(5).text(friend).number(upTo);
    }
  }

  /** The user stage's reminder to itself that part of her friend list is still to be sent. */
  record ResumeTransfers() implements UserEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(6);
    }
  }

  /** The user stage's reminder to itself that her friends past this one are still to be erased. */
  record ResumeForget(String after, long upTo) implements UserEvent {
    @Override
    public Pack write(Pack out) {
      return out.tag(7).text(after).number(upTo);
    }
  }
}
