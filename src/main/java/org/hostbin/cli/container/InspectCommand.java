package org.hostbin.cli.container;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Ascii;
import java.io.IOException;
import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.container.Container;
import org.hostbin.container.ContainerException;
import org.hostbin.container.MacFile;
import org.hostbin.container.MacRoman;
import org.hostbin.container.Member;
import org.hostbin.container.SqueezeCheck;
import org.hostbin.files.SourceFiles;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code hostbin inspect}: lists and checks the contents of a MacBinary or Binary II file. */
@Command(name = "inspect", description = "List and check what a MacBinary or Binary II file holds.")
public final class InspectCommand implements Callable<Integer> {
  private static final DateTimeFormatter SECONDS =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);
  private static final DateTimeFormatter MINUTES =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm", Locale.ROOT);
  private static final String ROW = "%-4s  %-4s  %8s  %-16s  %s";

  private final GlobalOptions global;

  @Parameters(paramLabel = "FILE", description = "The container.")
  private @Nullable Path file;

  public InspectCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() {
    Path path = requireNonNull(file);
    try (SourceFiles sources = new SourceFiles()) {
      Container container =
          Container.read(sources.open(path)).orElseThrow(() -> Unpacking.notContainer(path));
      JsonLine json =
          container instanceof Container.Mac mac
              ? show(mac)
              : show((Container.BinaryTwoArchive) container);
      container.warnings().forEach(warning -> global.output().warn(path + ": " + warning + "."));
      return global.output().done(json);
    } catch (ContainerException invalid) {
      throw new CommandFailure(ExitStatus.FAILED, path + ": " + invalid.getMessage() + ".");
    } catch (IOException failure) {
      throw CommandFailure.ofFiles("cannot read " + path, failure);
    }
  }

  private JsonLine show(Container.Mac container) {
    MacFile mac = container.file();
    Optional<String> created = MacFile.wallClock(mac.created()).map(SECONDS::format);
    Optional<String> modified = MacFile.wallClock(mac.modified()).map(SECONDS::format);
    String type = MacRoman.decode(mac.type());
    String creator = MacRoman.decode(mac.creator());
    Output output = global.output();
    output.result("MacBinary " + "I".repeat(container.version()));
    output.result("Name:           " + MacRoman.decode(mac.name()));
    output.result("Type, creator:  '" + type + "', '" + creator + "'");
    output.result("Data fork:      " + mac.dataFork().size() + " bytes");
    output.result("Resource fork:  " + mac.resourceFork().size() + " bytes");
    output.result(
        "Finder flags:   $%04X%s"
            .formatted(mac.finderFlags(), mac.isProtected() ? ", protected" : ""));
    output.result("Created:        " + created.orElse("unknown"));
    output.result("Modified:       " + modified.orElse("unknown"));
    MacRoman.decode(mac.comment())
        .lines()
        .forEach(line -> output.result("Comment:        " + line));
    if (!mac.secondaryHeader().isEmpty()) {
      output.result("Second header:  " + mac.secondaryHeader().size() + " bytes");
    }
    JsonLine member =
        new JsonLine()
            .with("name", MacRoman.decode(mac.name()))
            .with("type", type)
            .with("creator", creator)
            .with("data_bytes", mac.dataFork().size())
            .with("resource_bytes", mac.resourceFork().size())
            .with("finder_flags", mac.finderFlags())
            .with("protected", mac.isProtected())
            .with("comment", MacRoman.decode(mac.comment()))
            .with("secondary_header_bytes", mac.secondaryHeader().size())
            .with("created", created)
            .with("modified", modified);
    return JsonLine.result()
        .with("format", "macbinary")
        .with("version", container.version())
        .with("members", List.of(member));
  }

  private JsonLine show(Container.BinaryTwoArchive archive) throws IOException, ContainerException {
    Output output = global.output();
    output.result("Binary II");
    output.result(ROW.formatted("TYPE", "AUX", "BYTES", "MODIFIED", "NAME"));
    SqueezeCheck squeezeCheck = new SqueezeCheck();
    List<JsonLine> members = new ArrayList<>();
    for (Member member : archive.members()) {
      members.add(show(member, squeezeCheck.sizeOf(member)));
    }
    return JsonLine.result().with("format", "binary2").with("members", members);
  }

  private JsonLine show(Member member, long size) throws IOException {
    Member.Attributes attributes = member.attributes();
    String type = "%02X".formatted(attributes.fileType());
    String aux = "%04X".formatted(attributes.auxType());
    Optional<String> modified = attributes.modified().map(MINUTES::format);
    List<String> flags =
        member.flags().stream().map(flag -> Ascii.toLowerCase(flag.name())).toList();
    Member.Origin origin = member.origin();
    List<String> remarks = new ArrayList<>(flags);
    if (member.isSqueezed()) {
      remarks.add("squeezed to " + member.content().size());
    }
    if (member.isPhantom()) {
      remarks.add("phantom" + member.note().map(note -> ": " + note).orElse(""));
    } else if (origin.system() != 0) {
      remarks.add(("from " + origin.systemName() + " " + origin.nativeName()).strip());
    }
    String name = member.expandedPath() + (member.isDirectory() ? "/" : "");
    global
        .output()
        .result(
            ROW.formatted(
                type,
                aux,
                size,
                modified.orElse("-"),
                remarks.isEmpty() ? name : name + " (" + String.join("; ", remarks) + ")"));
    return new JsonLine()
        .with("name", member.expandedPath())
        .with("type", type)
        .with("aux_type", aux)
        .with("access", attributes.access())
        .with("data_bytes", size)
        .with("stored_bytes", member.content().size())
        .with("directory", member.isDirectory())
        .with("squeezed", member.isSqueezed())
        .with("phantom", member.isPhantom())
        .with("note", member.note())
        .withTexts("flags", flags)
        .with("system", origin.systemName())
        .with("native_type", origin.nativeType())
        .with("native_name", origin.nativeName())
        .with("created", attributes.created().map(MINUTES::format))
        .with("modified", modified);
  }
}
