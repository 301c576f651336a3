package org.hostbin.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.hostbin.cli.output.Console;
import org.hostbin.settings.UserFolders;
import org.hostbin.testing.Await;

/** Runs the command in this process, with a home folder of its own. */
public final class Cli {
  public final StringWriter out = new StringWriter();
  public final StringWriter err = new StringWriter();
  public final CompletableFuture<Runnable> interrupt = new CompletableFuture<>();
  public String input = "";
  public volatile boolean hasReadAllInput;
  boolean terminal;
  private final Path home;

  public Cli(Path home) {
    this.home = home;
  }

  /** {@code ~} stands for the home folder. */
  public int run(String line) {
    Console console =
        new Console(
            standardInput(),
            new PrintWriter(out, true),
            new PrintWriter(err, true),
            terminal,
            new UserFolders(Map.of("HOME", home.toString()), "Linux"),
            interrupt::complete);
    return Main.run(console, line.isEmpty() ? new String[0] : line.split(" "));
  }

  private InputStream standardInput() {
    return new ByteArrayInputStream(input.getBytes(UTF_8)) {
      @Override
      public int read(byte[] buffer, int offset, int length) {
        int count = super.read(buffer, offset, length);
        hasReadAllInput = count < 0;
        return count;
      }
    };
  }

  public static Console silentConsole() {
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    UserFolders none = new UserFolders(Map.of(), "Linux");
    return new Console(InputStream.nullInputStream(), nowhere, nowhere, false, none, any -> {});
  }

  public CompletableFuture<Integer> start(String line) {
    return CompletableFuture.supplyAsync(() -> run(line), task -> new Thread(task).start())
        .orTimeout(Await.LIMIT.toSeconds(), TimeUnit.SECONDS);
  }

  public List<JsonObject> json() {
    return out.toString()
        .lines()
        .map(line -> JsonParser.parseString(line).getAsJsonObject())
        .toList();
  }

  public JsonObject result() {
    JsonObject last = Iterables.getLast(json());
    assertThat(last.get("event").getAsString()).isEqualTo("result");
    return last;
  }
}
