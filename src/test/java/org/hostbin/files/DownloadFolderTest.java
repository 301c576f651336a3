package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.FileSystemRules;
import org.hostbin.transfer.Inbox;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@NullSource
@EnumSource(FileSystemRules.class)
class DownloadFolderTest {
  private static final Offer NINE =
      new Offer("nine.bin", 9, OptionalInt.of(48879), Optional.of(Content.DATE));

  /** Null for this computer's own disk. */
  @Parameter FileSystemRules system;

  private Path dir;

  @BeforeEach
  void chooseDisk(@TempDir Path real) throws IOException {
    dir = system == null ? real : system.newFolder();
  }

  private IncomingFile open(String peer) throws IOException {
    return new DownloadFolder(dir).open(peer, NINE, Optional.empty(), true);
  }

  private FragmentPaths keep(String peer, String content) throws IOException {
    IncomingFile file = open(peer);
    file.write(0, Content.text(content));
    file.keep();
    return new FragmentPaths(
        dir.resolve(".hostbin"),
        new FragmentRecord(peer, "nine.bin", 9, NINE.checksum(), NINE.modified(), false).id());
  }

  private long heldFor(String peer) throws IOException {
    IncomingFile file = open(peer);
    file.keep();
    return file.size();
  }

  @Test
  void aFileAppearsOnlyWhenCommittedAndReplacesNothingNotEvenADanglingLink() throws IOException {
    IncomingFile file = open("N0CALL");
    file.write(0, Content.text("123456789"));
    assertThat(MoreFiles.listFiles(dir)).containsExactly(dir.resolve(".hostbin"));
    Files.writeString(dir.resolve("nine.bin"), "mine");
    Files.createSymbolicLink(dir.resolve("nine-1.bin"), dir.resolve("elsewhere"));
    assertThat(file.commit()).isEqualTo("nine-2.bin");
    assertThat(dir.resolve("nine.bin")).hasContent("mine");
    assertThat(dir.resolve("nine-2.bin")).hasContent("123456789");
    assertThat(dir.resolve("elsewhere")).doesNotExist();
    assertThat(dir.resolve(".hostbin")).isEmptyDirectory();
  }

  @Test
  void worksOnAFileSystemWithoutLinksOrLetterCase() throws IOException {
    Path fat =
        Jimfs.newFileSystem(
                Configuration.osX().toBuilder()
                    .setSupportedFeatures(com.google.common.jimfs.Feature.FILE_CHANNEL)
                    .build())
            .getPath("/in");
    IncomingFile file = new DownloadFolder(fat).open("N0CALL", NINE, Optional.empty(), true);
    file.write(0, Content.text("123456789"));
    Files.writeString(fat.resolve("NINE.BIN"), "mine");
    assertThat(file.commit()).isEqualTo("nine-1.bin");
    assertThat(Files.readString(fat.resolve("NINE.BIN"))).isEqualTo("mine");
  }

  @Test
  void aCallerWithAHundredFragmentsMayFinishThemAndStartNoMore() throws IOException {
    keep("N0CALL-1", "1234");
    Inbox inbox = offer -> new DownloadFolder(dir).open("N0CALL-1", offer, Optional.empty(), true);
    for (int length = 100; length < 199; length++) {
      IncomingFile file = inbox.open(new Offer("a", length, OptionalInt.empty(), Optional.empty()));
      file.write(0, Bytes.of(1));
      file.keep();
    }

    assertThatThrownBy(() -> inbox.open(new Offer("b", 1, OptionalInt.empty(), Optional.empty())))
        .hasMessage("100 files from this station are unfinished already");
    assertThat(heldFor("N0CALL-1")).isEqualTo(4);
    assertThat(heldFor("N0CALL-2")).isZero();
  }

  @Test
  void newCallsignsCannotAddFragmentsForEver() throws IOException {
    Path folder = Jimfs.newFileSystem(Configuration.unix()).getPath("/in");
    Path stored = Files.createDirectories(folder.resolve(".hostbin"));
    for (int number = 0; number < 10_000; number++) {
      Files.createFile(stored.resolve(number + ".part"));
    }
    assertThatThrownBy(() -> new DownloadFolder(folder).open("NEW", NINE, Optional.empty(), true))
        .hasMessage("10000 files are unfinished already");
  }

  @Test
  void twoCallersNeverShareAFragment() throws IOException {
    keep("N0CALL-1", "1234");
    assertThat(heldFor("N0CALL-2")).isZero();
    assertThat(heldFor("N0CALL-1")).isEqualTo(4);
  }

  @Test
  void aFragmentInUseCanBeNeitherOpenedAgainNorDeleted() throws IOException {
    IncomingFile first = open("N0CALL");
    first.write(0, Content.text("12"));
    DownloadFolder folder = new DownloadFolder(dir);
    assertThatThrownBy(() -> open("N0CALL")).hasMessageContaining("being received");
    assertThatThrownBy(() -> folder.delete(folder.fragments().get(0)))
        .hasMessageContaining("being received");
    first.keep();
    folder.delete(folder.fragments().get(0));
    assertThat(folder.fragments()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{\"version\":1,\"peer\":\"N0C", "[]", "{\"version\":1,\"peer\":{}}"})
  void aDamagedRecordCostsOnlyItsOwnFragment(String record) throws IOException {
    keep("N0CALL-1", "1234");
    Files.writeString(keep("N0CALL-2", "12").record(), record);
    assertThat(new DownloadFolder(dir).fragments())
        .filteredOn(fragment -> fragment.record().isEmpty())
        .hasSize(1);
    assertThat(heldFor("N0CALL-2")).isZero();
    assertThat(heldFor("N0CALL-1")).isEqualTo(4);
  }

  @Test
  void aRecordThatCannotBeReadDoesNotHideTheOthers() throws IOException {
    keep("N0CALL-1", "1234");
    Path record = keep("N0CALL-2", "12").record();
    Files.delete(record);
    Files.createDirectory(record);
    assertThat(new DownloadFolder(dir).fragments()).hasSize(2);
  }

  @ParameterizedTest(name = "with its record: {0}")
  @ValueSource(booleans = {true, false})
  void aCrashWhileCommittingCannotExposeTheFinishedFile(boolean hasRecord) throws IOException {
    FragmentPaths paths = keep("N0CALL", "123456789");
    if (!hasRecord) {
      Files.delete(paths.record());
    }
    Files.createLink(dir.resolve("nine.bin"), paths.data());
    keep("N0CALL", "xx");
    assertThat(dir.resolve("nine.bin")).hasContent("123456789");
  }

  @Test
  void aFragmentFromANewerVersionIsLeftAlone() throws IOException {
    FragmentPaths paths = keep("N0CALL", "1234");
    Files.writeString(paths.record(), "{\"version\":3}");
    assertThatThrownBy(() -> open("N0CALL")).hasMessageContaining("newer hostbin");
    assertThat(paths.data()).hasContent("1234");
  }
}
