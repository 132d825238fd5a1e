package io.freshspot.stream.regions;

import io.freshspot.city.RoadName;
import io.freshspot.stream.hotspots.AnswerRecord;
import io.freshspot.stream.hotspots.HotspotJournal;
import io.freshspot.stream.hotspots.HotspotTracker;
import io.freshspot.stream.hotspots.OpenAsk;
import io.freshspot.stream.messages.RoadEncoding;
import io.freshspot.stream.store.BinaryReader;
import io.freshspot.stream.store.BinaryStore;
import io.freshspot.stream.store.BinaryWriter;
import io.freshspot.stream.store.SlicedScans;
import io.freshspot.stream.store.StoredFormat;
import io.freshspot.stream.task.StageContext;
import io.freshspot.stream.task.TopologyNames;
import io.freshspot.wire.avro.AskState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A region's open asks, records of answers and told roads in the store, with the records that
 * announce asks.
 */
final class HotspotStore implements HotspotJournal {
  private final RegionStore region;
  private final BinaryStore records;
  private final StageContext context;
  private final RegionOutputs outputs;

  HotspotStore(RegionStore region, StageContext context, RegionOutputs outputs) {
    this.region = region;
    this.context = context;
    this.outputs = outputs;
    records = context.store(TopologyNames.REGION_RECORDS);
  }

  @Override
  public void askBegan(OpenAsk ask) {
    askAdvanced(ask);
    outputs.ask(ask, AskState.ASKED, ask.askedAt());
  }

  @Override
  public void askAdvanced(OpenAsk ask) {
    records.put(
        region.key(RegionStore.ASK).text(ask.user()),
        BinaryWriter.value(StoredFormat.OPEN_ASK)
            .text(ask.id())
            .number(ask.order())
            .number(ask.askedAt())
            .number(ask.deadline())
            .list(ask.path(), RoadEncoding::writeJunction)
            .list(ask.roads(), RoadEncoding::writeDetails)
            .count(ask.reached()));
  }

  @Override
  public void askEnded(OpenAsk ask, AskState end, long time) {
    records.delete(region.key(RegionStore.ASK).text(ask.user()));
    outputs.ask(ask, end, time);
  }

  List<OpenAsk> openAsks() {
    List<OpenAsk> asks = new ArrayList<>();
    records
        .scan(region.key(RegionStore.ASK))
        .forEach(
            entry -> {
              BinaryReader in = entry.value(StoredFormat.OPEN_ASK);
              asks.add(
                  new OpenAsk(
                      in.text(),
                      entry.key().text(),
                      in.number(),
                      in.number(),
                      in.number(),
                      in.list(RoadEncoding::readJunction),
                      in.list(RoadEncoding::readDetails),
                      in.count()));
            });
    return asks;
  }

  @Override
  public @Nullable AnswerRecord answers(String user) {
    return records.get(
        region.key(RegionStore.ANSWERS).text(user),
        StoredFormat.ANSWER_RECORD,
        HotspotStore::readAnswers);
  }

  /** The value begins with the wall-clock time from which its retention counts. */
  @Override
  public void putAnswers(String user, @Nullable AnswerRecord answers) {
    BinaryWriter key = region.key(RegionStore.ANSWERS).text(user);
    if (answers == null) {
      records.delete(key);
    } else {
      records.put(
          key,
          BinaryWriter.value(StoredFormat.ANSWER_RECORD)
              .number(context.now())
              .count(answers.outcomes())
              .count(answers.answers())
              .number(answers.lastEndedAt()));
    }
  }

  static AnswerRecord readAnswers(BinaryReader in) {
    in.number();
    return new AnswerRecord(in.count(), in.count(), in.number());
  }

  @Override
  public void roadTold(RoadName road, long time) {
    records.put(
        region.key(RegionStore.TOLD).text(road.from()).text(road.to()),
        BinaryWriter.value(StoredFormat.TOLD_ROAD).number(time));
  }

  /** Adds the scans that hand a tracker every record of answers and every told road. */
  void loadInto(HotspotTracker tracker, SlicedScans scans) {
    scans.add(
        records.scan(region.key(RegionStore.ANSWERS)),
        entry ->
            tracker.loadAnswers(
                entry.key().text(), readAnswers(entry.value(StoredFormat.ANSWER_RECORD))));
    scans.add(
        records.scan(region.key(RegionStore.TOLD)),
        entry ->
            tracker.loadTold(readRoad(entry.key()), entry.value(StoredFormat.TOLD_ROAD).number()));
  }

  static RoadName readRoad(BinaryReader key) {
    return new RoadName(key.text(), key.text());
  }
}
