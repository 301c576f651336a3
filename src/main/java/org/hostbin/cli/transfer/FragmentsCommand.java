package org.hostbin.cli.transfer;

import java.io.IOException;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.hostbin.base.IoErrors;
import org.hostbin.cli.options.FolderOption;
import org.hostbin.cli.options.GlobalOptions;
import org.hostbin.cli.output.CommandFailure;
import org.hostbin.cli.output.ExitStatus;
import org.hostbin.cli.output.JsonLine;
import org.hostbin.cli.output.Output;
import org.hostbin.files.DownloadFolder;
import org.hostbin.files.Fragment;
import org.hostbin.files.FragmentRecord;
import org.hostbin.settings.SettingsException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code hostbin fragments}: lists or deletes the partly received files in a download folder. */
@Command(name = "fragments", description = "List or delete the unfinished files in a folder.")
public final class FragmentsCommand implements Callable<Integer> {
  private final GlobalOptions global;

  @Mixin private FolderOption folder;

  @Option(
      names = "--delete",
      paramLabel = "ID|NAME",
      description = "Delete the fragments with this id or file name. May be repeated.")
  private List<String> toDelete = new ArrayList<>();

  @Option(names = "--delete-all", description = "Delete every fragment.")
  private boolean deleteAll;

  public FragmentsCommand(GlobalOptions global) {
    this.global = global;
  }

  @Override
  public Integer call() throws SettingsException {
    Path dir = folder.resolve(global.config());
    DownloadFolder downloads = new DownloadFolder(dir);
    List<Fragment> fragments;
    try {
      fragments = downloads.fragments();
    } catch (IOException failure) {
      throw new CommandFailure(ExitStatus.USAGE, "cannot read " + dir, failure);
    }
    return deleteAll || !toDelete.isEmpty() ? delete(downloads, fragments) : list(dir, fragments);
  }

  private int list(Path dir, List<Fragment> fragments) {
    Output output = global.output();
    String row = "%-16s  %-9s  %9s  %9s  %-20s  %s";
    output.result(
        fragments.isEmpty()
            ? "No fragments in " + dir + "."
            : row.formatted("ID", "FROM", "HELD", "LENGTH", "UPDATED", "NAME"));
    for (Fragment fragment : fragments) {
      output.result(
          row.formatted(
              fragment.id(),
              fragment.record().map(FragmentRecord::peer).orElse("?"),
              fragment.heldBytes(),
              fragment.record().filter(r -> r.length() >= 0).map(r -> "" + r.length()).orElse("?"),
              updated(fragment),
              nameOf(fragment)));
    }
    return output.done(JsonLine.result().with("fragments", describe(fragments)));
  }

  private int delete(DownloadFolder downloads, List<Fragment> fragments) {
    for (String wanted : toDelete) {
      if (fragments.stream().noneMatch(fragment -> matches(fragment, wanted))) {
        throw CommandFailure.usage(
            "no fragment has the id or name '" + wanted + "'; none was deleted.");
      }
    }
    List<Fragment> deleted = new ArrayList<>();
    List<String> errors = new ArrayList<>();
    for (Fragment fragment : fragments) {
      if (deleteAll || toDelete.stream().anyMatch(wanted -> matches(fragment, wanted))) {
        try {
          downloads.delete(fragment);
          deleted.add(fragment);
          global
              .output()
              .result("Deleted " + fragment.heldBytes() + " bytes of " + nameOf(fragment) + ".");
        } catch (IOException failure) {
          errors.add(
              "cannot delete "
                  + fragment.id()
                  + " ("
                  + nameOf(fragment)
                  + "): "
                  + IoErrors.reason(failure));
        }
      }
    }
    return global
        .output()
        .end(
            errors.isEmpty() ? ExitStatus.DONE : ExitStatus.FAILED,
            String.join("; ", errors),
            JsonLine.result().with("deleted", describe(deleted)));
  }

  private static boolean matches(Fragment fragment, String wanted) {
    return fragment.id().equals(wanted) || nameOf(fragment).equals(wanted);
  }

  private static String nameOf(Fragment fragment) {
    return fragment.record().map(FragmentRecord::name).orElse("(unreadable record)");
  }

  private static String updated(Fragment fragment) {
    return fragment.updated().truncatedTo(ChronoUnit.SECONDS).toString();
  }

  private static List<JsonLine> describe(List<Fragment> fragments) {
    return fragments.stream().map(FragmentsCommand::describe).toList();
  }

  private static JsonLine describe(Fragment fragment) {
    JsonLine json =
        new JsonLine()
            .with("id", fragment.id())
            .with("position", fragment.heldBytes())
            .with("updated", updated(fragment));
    fragment
        .record()
        .ifPresent(
            r -> json.with("peer", r.peer()).with("name", r.name()).with("bytes", r.length()));
    return json;
  }
}
