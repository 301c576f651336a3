package org.hostbin.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.hostbin.testing.FileSystemRules;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Which files of a folder go on the air: by {@code send}, from the outbox and from the share. */
@ParameterizedClass
@EnumSource(FileSystemRules.class)
class FolderTreeTest {
  private static final List<String> HIDDEN =
      List.of(".git/config", "Thumbs.db", "sub/Desktop.ini", "~$report.docx");

  @Parameter FileSystemRules system;

  private Path dir;

  @BeforeEach
  void prepare() throws IOException {
    dir = system.newFolder();
  }

  private void fill(Path folder) throws IOException {
    for (String path : HIDDEN) {
      write(folder.resolve(path));
    }
    write(folder.resolve("b.txt"));
    write(folder.resolve("sub/a b.txt"));
    Files.createDirectory(folder.resolve("void"));
    Files.createSymbolicLink(folder.resolve("loop"), folder);
    if (system == FileSystemRules.WINDOWS) {
      Files.setAttribute(write(folder.resolve("secret")), "dos:hidden", true);
    }
  }

  private static Path write(Path path) throws IOException {
    Files.createDirectories(path.getParent());
    return Files.writeString(path, "text");
  }

  @Test
  void linksAndHiddenFilesArePassedOverAndNamed() throws IOException {
    fill(dir);
    FolderTree tree = FolderTree.of(dir.resolve("."));
    assertThat(tree.files()).map(FileOnDisk::path).containsExactly("in/b.txt", "in/sub/a b.txt");
    assertThat(tree.passedOver().orElseThrow())
        .contains("in/.git (hidden)", "in/loop (a link)", "in/void (an empty folder)")
        .contains("in/Thumbs.db", "in/sub/Desktop.ini", "in/~$report.docx");
  }

  @Test
  void theOutboxPassesThemOverToo() throws IOException {
    OutboxFolder outbox = OutboxFolder.in(dir);
    fill(outbox.outbox().resolve("N0CALL"));
    write(outbox.outbox().resolve("N0CALL/sub/copy.part"));
    List<String> problems = new ArrayList<>();
    List<OutboxFile> files = outbox.files(problems::add);
    assertThat(files).map(OutboxFile::pathOnAir).containsExactlyInAnyOrder("b.txt", "sub/a b.txt");
    assertThat(problems.toString()).contains("Thumbs.db is hidden", "sub/copy.part (unfinished)");
    for (OutboxFile file : files) {
      assertThat(outbox.moveToSent(file)).isTrue();
    }
    assertThat(dir.resolve("sent/N0CALL/sub/a b.txt")).hasContent("text");
  }

  @Test
  void soDoesTheShare() throws IOException {
    fill(dir.resolve("maps"));
    write(dir.resolve("maps/private/x"));
    SharedFolder share = new SharedFolder(dir, List.of(dir.resolve("maps/private")));
    assertThat(share.filesMatching("MAPS", notice -> {}))
        .map(FileOnDisk::path)
        .containsExactly("maps/b.txt", "maps/sub/a b.txt");
    assertThat(share.filesMatching("maps/*", notice -> {}))
        .map(FileOnDisk::path)
        .containsExactly("b.txt");
    for (String name : List.of("Thumbs.db", ".git/config", "secret", "private")) {
      assertThatThrownBy(() -> share.filesMatching("maps/" + name, notice -> {}))
          .hasMessage("no such file");
    }
  }

  @Test
  void aFolderPastALimitIsRefused() throws IOException {
    write(dir.resolve("deep/" + "d/".repeat(31) + "x"));
    assertThatThrownBy(() -> FolderTree.of(dir.resolve("deep")))
        .hasMessageEndingWith("d/x: its path has over 32 parts");
    Path many = Files.createDirectory(dir.resolve("many"));
    for (int i = 0; i <= FolderTree.MAX_FILES; i++) {
      Files.createFile(many.resolve("" + i));
    }
    assertThatThrownBy(() -> FolderTree.of(many)).hasMessageContaining("over 20000 files");
  }
}
