package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.hostbin.base.Crc16;
import org.hostbin.base.FileNames;
import org.hostbin.data.Bytes;
import org.hostbin.testing.Content;
import org.hostbin.testing.FileSystemRules;
import org.hostbin.testing.TestHost;
import org.hostbin.transfer.FinishedCopy;
import org.hostbin.transfer.IncomingFile;
import org.hostbin.transfer.Offer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a path from the air may lead, under the rules of each system. */
@ParameterizedClass
@EnumSource(FileSystemRules.class)
class ReceivedPathsTest {
  @Parameter FileSystemRules system;

  private Path dir;
  private DownloadFolder downloads;

  @BeforeEach
  void prepare() throws IOException {
    dir = system.newFolder();
    downloads = new DownloadFolder(dir, PostProcessing.NONE, List.of(dir.resolve("public")));
    downloads.prepare();
  }

  private IncomingFile open(String path, Bytes content) throws IOException {
    OptionalInt crc = OptionalInt.of(Crc16.BIN.of(content));
    Offer offer = new Offer(FileNames.lastPart(path), content.size(), crc, Optional.empty());
    return downloads.open("N0CALL", offer, Optional.of(downloads.safePath("N0CALL", path)), true);
  }

  /** Also checks that the file is found again under the same path. */
  private String store(String path, String text) throws IOException {
    IncomingFile file = open(path, Content.text(text));
    file.write(0, Content.text(text));
    String stored = file.commit();
    assertThat(dir.resolve(stored)).hasContent(text);
    IncomingFile again = open(path, Content.text(text));
    assertThat(again.finishedCopy().map(FinishedCopy::name)).contains(stored);
    again.discard();
    return stored;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      ignoreLeadingAndTrailingWhitespace = false,
      value = {
        "a b/c #4.txt|a b/c #4.txt|a b/c #4.txt",
        "12:30/why?.txt|12:30/why?.txt|12_30/why_.txt",
        "C:/x|C:/x|C_/x",
        "a/..\\..\\x|a/_._.._x|a/_._.._x",
        "nul/con.txt|nul/con.txt|_nul/_con.txt",
        "dots../end. |dots../end. |dots/end",
        ".../-rf|_../_rf|_/_rf",
        ".hostbin/x.part|_hostbin/x.part|_hostbin/x.part",
        "a\tb/\u202etxt.exe|a_b/_txt.exe|a_b/_txt.exe",
        "outbox/N0CALL/x|outbox-1/N0CALL/x|outbox-1/N0CALL/x",
        "OutBox./N0CALL/x|OutBox./N0CALL/x|OutBox-1/N0CALL/x",
        "SENT/x|SENT-1/x|SENT-1/x",
        "log/x|log-1/x|log-1/x",
        "a/outbox/x|a/outbox/x|a/outbox/x"
      })
  void aPathIsMadeSafeForThisSystemAndNoMore(String path, String onUnix, String onWindows)
      throws IOException {
    assertThat(store(path, "text"))
        .isEqualTo(system == FileSystemRules.WINDOWS ? onWindows : onUnix);
  }

  @Test
  void aLinkIsNeverFollowed() throws IOException {
    Path outside = Files.createDirectory(dir.resolveSibling("outside"));
    Files.createSymbolicLink(dir.resolve("a"), outside);
    Files.createSymbolicLink(dir.resolve("b"), outside.resolve("missing"));
    assertThat(List.of(store("a/x", "1"), store("b/x", "2"), store("b", "3")))
        .containsExactly("a-1/x", "b-1/x", "b-2");
    assertThat(outside).isEmptyDirectory();
  }

  @Test
  void theSharedFolderAndAnotherStationsOutboxAreClosed() throws IOException {
    Files.createDirectory(dir.resolve("public"));
    new DownloadFolder(dir.resolve("station")).prepare();
    assertThat(store("public/x", "1")).isEqualTo("public-1/x");
    assertThat(store("station/outbox/N0CALL/x", "2")).isEqualTo("station/outbox-1/N0CALL/x");
  }

  @Test
  void soIsAFolderThatTheOutboxLinksTo() throws IOException {
    Path outbox = Files.createDirectory(dir.resolve("outbox"));
    Files.createSymbolicLink(outbox.resolve("N0CALL"), Files.createDirectory(dir.resolve("a")));
    assertThat(store("a/x", "1")).isEqualTo("a-1/x");
  }

  @Test
  void onlyTheFragmentOfAFileInAFolderHasVersionTwo() throws IOException {
    for (String path : List.of("a b", "d/c")) {
      IncomingFile file = open(path, Content.text("12"));
      file.write(0, Content.text("1"));
      file.keep();
      assertThat(open(path, Content.text("12")).size()).isOne();
    }
    assertThat(TestHost.contents(dir.resolve(".hostbin"), ".json").values())
        .map(record -> record.latin1().replaceAll("(?s).*n\":(\\d).*name\":\"([^\"]*).*", "$1 $2"))
        .containsExactlyInAnyOrder("1 a b", "2 d/c");
  }

  @Test
  void clashesOfCaseAndOfAFileWithAFolderLoseNothing() throws IOException {
    List<String> paths = List.of("d/a", "d/A", "D/a", "d", "d/a/b", "d/a/b/c", "e\u0301", "\u00e9");
    for (String path : paths) {
      store(path, "content " + paths.indexOf(path));
    }
    assertThat(TestHost.tree(dir).values()).hasSize(paths.size()).doesNotHaveDuplicates();
  }

  @Test
  void aNameOfFullLengthStillGetsItsNumber() throws IOException {
    String name = "x".repeat(251) + ".txt";
    assertThat(store(name, "1")).isEqualTo(name);
    assertThat(store(name, "2")).hasSize(255).endsWith("x-1.txt");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPathAtItsLimitIsTakenAndOnePastItIsRefused(boolean isDeep) throws IOException {
    String longest = isDeep ? "d/".repeat(31) + "x" : ("d".repeat(203) + "/").repeat(5) + "file";
    assertThat(store(longest, "1")).isEqualTo(longest);
    assertThatThrownBy(() -> downloads.safePath("N0CALL", longest + (isDeep ? "/x" : "x")))
        .hasMessage(isDeep ? "its path has over 32 parts" : "its path has over 1024 bytes");
  }

  @Test
  void inAHomeFolderATreeGoesIntoAFolderOfItsSender() throws IOException {
    Path root = Jimfs.newFileSystem(Configuration.unix()).getPath("/");
    Path home = Files.createDirectories(root.resolve("/home/n0call"));
    String real = System.setProperty("user.home", home.toString());
    try {
      assertThat(new DownloadFolder(home).safePath("N0CALL", "Library/LaunchAgents/x.plist"))
          .isEqualTo("from-N0CALL/Library/LaunchAgents/x.plist");
      assertThat(new DownloadFolder(home).safePath("N0CALL", "a b")).isEqualTo("a b");
      assertThat(new DownloadFolder(home.resolve("in")).safePath("N0CALL", "a/b")).isEqualTo("a/b");
    } finally {
      System.setProperty("user.home", real);
    }
  }
}
