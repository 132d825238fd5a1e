package io.freshspot.wire.admin;

import io.freshspot.wire.Finding;
import io.freshspot.wire.Finding.Severity;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.DescribeConsumerGroupsOptions;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The service's consumer group as it was when first asked about. The brokers are asked once, so a
 * missing coordinator is waited for once.
 */
public final class ExistingGroup {
  private final Admin admin;
  private final String group;
  private @Nullable KafkaFuture<Map<String, ConsumerGroupDescription>> answer;

  public ExistingGroup(Admin admin, String group) {
    this.admin = admin;
    this.group = group;
  }

  /** A finding if the group has no coordinator, for which each question about it would wait. */
  public List<Finding> coordinator() {
    try {
      var unusedDescription = description();
      return List.of();
    } catch (TimeoutException e) {
      return List.of(
          new Finding(
              Severity.BLOCKED,
              group,
              "no broker coordinates the group",
              "Check that the brokers' offsets.topic.replication.factor is no more than the brokers that run",
              null));
    }
  }

  /** Empty if there is no such group, or this account may not see it. */
  Optional<ConsumerGroupDescription> description() {
    if (answer == null) {
      DescribeConsumerGroupsOptions options =
          new DescribeConsumerGroupsOptions()
              .timeoutMs((int) AdminAnswers.COORDINATOR_TIMEOUT.toMillis());
      answer = admin.describeConsumerGroups(List.of(group), options).all();
    }
    return AdminAnswers.ifGranted(answer).map(groups -> groups.get(group));
  }
}
