package org.hostbin.serve;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.hostbin.base.IoErrors;
import org.hostbin.files.Downloads;
import org.hostbin.files.Fragment;
import org.hostbin.files.FragmentRecord;
import org.hostbin.files.OutboxFolder;
import org.hostbin.files.SafeNames;
import org.hostbin.settings.ServePolicy;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;

/** Lets files into the download folder only as far as the policy allows. */
final class UploadPolicy implements Downloads {
  /** No upload takes these names, even while the folders are missing. */
  private static final Set<String> OWN_FOLDERS =
      Set.of(OutboxFolder.OUTBOX, OutboxFolder.SENT, ServerContext.LOG_FOLDER);

  private final ServerContext context;
  private final ServePolicy policy;

  /** Room is set aside for these, so that ten callers cannot each be promised the same bytes. */
  private final Set<LimitedFile> open = new HashSet<>();

  UploadPolicy(ServerContext context) {
    this.context = context;
    policy = context.policy();
  }

  @Override
  public long heldBytes(String peer, Offer offer) {
    return context.downloads().heldBytes(peer, offer);
  }

  @Override
  public IncomingFile open(String peer, Offer offer, Optional<String> nameToUse, boolean mayResume)
      throws IOException {
    if (offer.length() > policy.maxFileBytes()) {
      throw new IOException("files of up to " + policy.maxFileBytes() + " bytes are taken");
    }
    String name = nameToUse.orElseGet(() -> SafeNames.of(offer.name(), ""));
    Optional<String> stored =
        OWN_FOLDERS.contains(Ascii.toLowerCase(name)) ? Optional.of(name + "-1") : nameToUse;
    IncomingFile file = context.downloads().open(peer, offer, stored, mayResume);
    try {
      long limit = offer.length();
      if (limit == Offer.UNKNOWN_LENGTH) {
        limit = Math.min(policy.maxFileBytes(), requireRoom(1));
      } else {
        requireRoom(limit - file.size());
      }
      LimitedFile limited =
          new LimitedFile(file, limit, offer.length() != Offer.UNKNOWN_LENGTH, open::remove);
      open.add(limited);
      return limited;
    } catch (IOException refusal) {
      file.keep();
      throw refusal;
    }
  }

  /** Returns how much room there is, if that is at least {@code bytes}. */
  long requireRoom(long bytes) throws IOException {
    long promised = open.stream().mapToLong(LimitedFile::missingBytes).sum();
    long inQuota = policy.quotaBytes() - context.downloads().usedBytes() - promised;
    long onDisk = context.downloads().freeBytes() - policy.minFreeBytes() - promised;
    if (inQuota < bytes) {
      throw new IOException("the upload folder is full");
    } else if (onDisk < bytes) {
      throw new IOException("the disk is too full");
    }
    return Math.min(inQuota, onDisk);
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
      context.notice("Deleted the old fragment of " + name + ".");
    } catch (IOException failure) {
      context.notice("The old fragment of " + name + " stays: " + IoErrors.reason(failure) + ".");
    }
  }
}
