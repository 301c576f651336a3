package org.hostbin.web;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.hostbin.testing.Await;
import org.hostbin.testing.Needs;
import org.openqa.selenium.By;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.http.ClientConfig;

/** Headless Chromium, which reaches nothing but this computer. */
public final class Browser implements AutoCloseable {
  public final ChromeDriver driver;
  final Path downloads;

  public Browser(Path home) {
    downloads = home.resolve("downloads");
    ChromeOptions options = new ChromeOptions().setBinary(Needs.program("chromium", "chromium"));
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-proxy-server",
        "--host-resolver-rules=MAP rebound.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
        "--window-size=1200,1600",
        "--user-data-dir=" + home.resolve("profile"));
    if (System.getProperty("user.name").equals("root")) {
      // Chromium does not start as root otherwise.
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption("prefs", Map.of("download.default_directory", "" + downloads));
    File program = new File(Needs.program("chromedriver", "chromium-driver"));
    // A slow computer can reach each of Selenium's and ChromeDriver's own time limits.
    options.setExperimentalOption("browserStartupTimeout", Await.LIMIT.toMillis());
    options.setPageLoadTimeout(Await.LIMIT).setScriptTimeout(Await.LIMIT);
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(program)
                .withTimeout(Await.LIMIT)
                .build(),
            options,
            ClientConfig.defaultConfig().connectionTimeout(Await.LIMIT).readTimeout(Await.LIMIT));
  }

  public WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  String text(String selector) {
    return (String)
        driver.executeScript("return document.querySelector(arguments[0]).textContent", selector);
  }

  public void awaitText(String selector, String words) throws IOException {
    try {
      Await.until(selector + " says " + words, () -> text(selector).contains(words));
    } catch (AssertionError late) {
      throw new AssertionError("the page says: " + find("body").getText(), late);
    }
  }

  /** Waits for the control to be there and enabled. */
  void click(String selector) throws IOException {
    Await.until(
        selector + " can be clicked",
        () -> {
          try {
            WebElement control = find(selector);
            boolean isUsable = control.isDisplayed() && control.isEnabled();
            if (isUsable) {
              control.click();
            }
            return isUsable;
          } catch (NoSuchElementException | StaleElementReferenceException notYet) {
            return false;
          }
        });
  }

  @Override
  public void close() {
    driver.quit();
  }
}
