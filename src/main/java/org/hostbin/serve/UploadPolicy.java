package org.hostbin.serve;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.hostbin.base.IoErrors;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.Downloads;
import org.hostbin.files.Fragment;
import org.hostbin.files.FragmentRecord;
import org.hostbin.files.SafeNames;
import org.hostbin.settings.ServePolicy;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;

/** Lets files into the download folder only as far as the policy allows. */
final class UploadPolicy implements Downloads {
  final UploadRoom room;

  private final ServerContext context;
  private final ServePolicy policy;

  UploadPolicy(ServerContext context) {
    this.context = context;
    policy = context.policy();
    room = new UploadRoom(context);
  }

  @Override
  public String safePath(String peer, String path) throws IOException {
    return context.downloads().safePath(peer, path);
  }

  @Override
  public long heldBytes(String peer, Offer offer, Optional<String> nameToUse) {
    return context.downloads().heldBytes(peer, offer, nameToUse);
  }

  @Override
  public IncomingFile open(String peer, Offer offer, Optional<String> nameToUse, boolean mayResume)
      throws IOException {
    if (offer.length() > policy.maxFileBytes()) {
      throw new IOException("files of up to " + policy.maxFileBytes() + " bytes are taken");
    }
    String name = nameToUse.orElseGet(() -> SafeNames.of(offer.name(), ""));
    // No upload takes the name of one of our folders, even while that is missing.
    Optional<String> stored = DownloadFolder.isOwnName(name) ? Optional.of(name + "-1") : nameToUse;
    IncomingFile file = context.downloads().open(peer, offer, stored, mayResume);
    try {
      boolean isKnown = offer.length() != Offer.UNKNOWN_LENGTH;
      long limit = isKnown ? offer.length() : Math.min(policy.maxFileBytes(), room.require(1));
      return room.reserve(file, limit, isKnown);
    } catch (IOException refusal) {
      file.keep();
      throw refusal;
    }
  }

  void expireFragments() {
    Instant oldest = context.calendar().instant().minus(policy.fragmentLifetime());
    List<Fragment> fragments = List.of();
    try {
      fragments = context.downloads().fragments();
    } catch (IOException failure) {
      context.notice("Cannot list the fragments: " + IoErrors.reason(failure) + ".");
    }
    fragments.stream().filter(one -> one.updated().isBefore(oldest)).forEach(this::expire);
  }

  private void expire(Fragment fragment) {
    String name = fragment.record().map(FragmentRecord::name).orElse(fragment.id());
    try {
      context.downloads().delete(fragment);
      room.forgetCount();
      context.notice("Deleted the old fragment of " + name + ".");
    } catch (IOException failure) {
      context.notice("The old fragment of " + name + " stays: " + IoErrors.reason(failure) + ".");
    }
  }
}
