package org.hostbin.testing;

import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * A test that runs only with {@code -Dthorough}, as in CI, because it is long or needs a computer
 * that keeps up with real time. Another test must cover the same feature without that flag.
 */
@Target({ElementType.TYPE, ElementType.METHOD})
@Retention(RetentionPolicy.RUNTIME)
@Inherited
@Tag("thorough")
@ExtendWith(Thorough.Condition.class)
public @interface Thorough {
  /** Why it is left out, for the build's output. */
  String value();

  /** Names each test that it leaves out, which Maven's own filter for tags would not do. */
  final class Condition implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      Optional<Thorough> mark =
          AnnotationSupport.findAnnotation(context.getElement(), Thorough.class);
      if (mark.isEmpty() || isOn("thorough") || isOn("hostbin.noSkips")) {
        return ConditionEvaluationResult.enabled("not left out");
      }
      String name =
          context.getRequiredTestClass().getSimpleName()
              + context.getTestMethod().map(method -> "." + method.getName()).orElse("");
      String reason = "%s (%s); -Dthorough runs it".formatted(name, mark.get().value());
      System.out.println("SKIPPED: " + reason);
      return ConditionEvaluationResult.disabled(reason);
    }

    private static boolean isOn(String property) {
      return !System.getProperty(property, "false").equals("false");
    }
  }
}
