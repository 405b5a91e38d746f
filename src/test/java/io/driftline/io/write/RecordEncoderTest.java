package io.driftline.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.bandit.Decision;
import io.driftline.config.JobFile;
import io.driftline.config.Stream;
import io.driftline.learner.Estimate;
import io.driftline.learner.Event;
import io.driftline.learner.Rejection;
import io.driftline.monitor.Alert;
import io.driftline.monitor.Forecast;
import io.driftline.monitor.Incident;
import io.driftline.monitor.Interval;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordEncoderTest {
  private static final double[] ONE = {0.1};
  private static final double[] NAN = {Double.NaN};

  private static RecordEncoder encoder(String key, String zone, String format) {
    return new RecordEncoder(
        JobFile.parse(
            """
            input: {key: %s}
            clock: {step: 1d, zone: %s}
            model: {response: {field: y}, components: {type: trend, order: 1, noise: 1}}
            output: {format: %s}
            """
                .formatted(key, zone, format)));
  }

  private static Interval interval(String key) {
    return new Interval(
        key,
        0,
        Interval.Kind.TICK,
        NAN,
        ONE,
        new double[] {-2},
        new double[] {2e23},
        Double.NEGATIVE_INFINITY,
        ONE,
        ONE,
        false);
  }

  private static Alert alert(String key) {
    return new Alert(
        key, 1, Alert.Kind.SHIFT, Alert.Direction.UP, 3, 1, Double.NaN, "7f", 0.5, 1.5, "It rose.");
  }

  @Test
  void anIncidentsExamplesHaveTheFormOfItsKey() {
    Incident incident = Incident.openedBy(alert("{\"a\":\"1\",\"b\":\"2\"}"));
    assertJson(
        encoder("[a, b]", "UTC", "jsonl").encode(incident),
        "{'key':{'a':'1','b':'2'},'time':'1970-01-01T00:00:00.001Z','id':'7f','status':'open',"
            + "'start':'1970-01-01T00:00:00.001Z','end':null,'count':1,'examples':[{'a':'1','b':'2'}],"
            + "'kind':'shift','direction':'up','expected':1.0,'observed':null,'reason':'It rose.'}");
    RecordEncoder csv = encoder("[a, b]", "UTC", "csv");
    assertThat(csv.header(Stream.INCIDENTS))
        .asString(UTF_8)
        .isEqualTo(
            "key.a,key.b,time,id,status,start,end,count,examples,kind,direction,expected,observed,reason");
    assertJson(
        csv.encode(incident),
        "1,2,1970-01-01T00:00:00.001Z,7f,open,1970-01-01T00:00:00.001Z,,1,"
            + "'[{''a'':''1'',''b'':''2''}]',shift,up,1.0,,It rose.");
  }

  @Test
  void theWholeInputsKeyFillsEveryKeyColumn() {
    assertThat(encoder("[a, b]", "UTC", "csv").encode(alert("*")))
        .asString(UTF_8)
        .startsWith("*,*,1970");
  }

  @Test
  void writesJson() {
    RecordEncoder json = encoder("k", "UTC", "jsonl");
    assertThat(json.header(Stream.INTERVALS)).isNull();
    assertJson(
        json.encode(interval("{a\n")),
        "{'key':'{a\\n','time':'1970-01-01T00:00:00Z','kind':'tick','y':null,'mean':0.1,'lower':-2.0,'upper':2.0E23,"
            + "'log_density':null,'signal_mean':0.1,'signal_variance':0.1,'late':false}");
    assertJson(
        json.encode(new Estimate("a", Event.NO_TIME, List.of("level"), ONE, ONE)),
        "{'key':'a','time':null,'names':['level'],'mean':[0.1],'variance':[0.1]}");
    assertJson(
        json.encode(alert("a")),
        "{'key':'a','time':'1970-01-01T00:00:00.001Z','kind':'shift','direction':'up','score':3.0,'expected':1.0,'observed':null,"
            + "'id':'7f','lower':0.5,'upper':1.5,'reason':'It rose.'}");
    assertJson(
        json.encode(new Decision("a", Event.NO_TIME, "7", "b", 0.5)),
        "{'key':'a','time':null,'id':'7','arm':'b','probability':0.5}");
    assertJson(
        json.encode(new Rejection(Rejection.Cause.BAD_TIME, "why", "f:1", "x")),
        "{'cause':'bad_time','reason':'why','source':'f:1','record':'x'}");
  }

  @Test
  void writesCompositeKeysLocalTimesAndLists() {
    double[] two = {1, Double.NaN};
    assertJson(
        encoder("[a, b]", "Asia/Tokyo", "jsonl")
            .encode(new Forecast("{\"a\":\"1\",\"b\":\"2\"}", 0, 3, two, two, two)),
        "{'key':{'a':'1','b':'2'},'time':'1970-01-01T09:00:00+09:00','horizon':3,'mean':[1.0,null],'lower':[1.0,null],'upper':[1.0,null]}");
  }

  @Test
  void writesCsvThatASpreadsheetDoesNotRun() {
    RecordEncoder csv = encoder("k", "UTC", "csv");
    assertThat(csv.header(Stream.INTERVALS))
        .asString(UTF_8)
        .isEqualTo("key,time,kind,y,mean,lower,upper,log_density,signal_mean,signal_variance,late");
    assertThat(csv.encode(interval("=1+1")))
        .asString(UTF_8)
        .isEqualTo("'=1+1,1970-01-01T00:00:00Z,tick,,0.1,-2.0,2.0E23,,0.1,0.1,false");
    assertThat(csv.encode(interval("@a,\"b\"")))
        .asString(UTF_8)
        .startsWith("\"'@a,\"\"b\"\"\",1970");
    assertThat(csv.header(Stream.ESTIMATES))
        .asString(UTF_8)
        .isEqualTo("key,time,mean.level,variance.level");
    RecordEncoder composite = encoder("[a, b]", "UTC", "csv");
    assertThat(composite.header(Stream.FORECASTS))
        .asString(UTF_8)
        .isEqualTo("key.a,key.b,time,horizon,mean,lower,upper");
    assertThat(composite.encode(interval("{\"a\":\"x\",\"b\":\"+y\"}")))
        .asString(UTF_8)
        .startsWith("x,'+y,1970");
  }

  private static void assertJson(byte[] actual, String expected) {
    assertThat(actual).asString(UTF_8).isEqualTo(expected.replace('\'', '"'));
  }
}
