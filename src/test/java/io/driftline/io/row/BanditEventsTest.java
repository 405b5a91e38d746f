package io.driftline.io.row;

import static org.assertj.core.api.Assertions.assertThat;

import io.driftline.config.Job;
import io.driftline.config.JobFile;
import io.driftline.io.Inputs;
import io.driftline.learner.Rejection;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BanditEventsTest {
  private static final Job JOB =
      JobFile.parse(
          """
          input: {file: data}
          clock: {step: event}
          model:
            response: {field: y, family: bernoulli}
            components: {type: regression, fields: [price], noise: 0, per-arm: true}
          bandit: {arms: [a, b, c]}
          """);

  private static List<String> shown(String text) {
    return Inputs.shown(JOB, text.replace('\'', '"')).stream()
        .map(line -> line.replace('"', '\'').replace("{'key':'all','time':null,", ""))
        .toList();
  }

  @Test
  void readsTheThreeKindsFromATable() {
    assertThat(shown("type,id,arm,price,y\ndecide,1,,2,\nreward,1,,,yes\nobserve,,b,3,0\n"))
        .containsExactly(
            "'type':'decide','id':'1','values':{'y':null,'price':2.0}}",
            "'type':'reward','id':'1','values':{'y':1.0,'price':null}}",
            "'type':'observe','arm':'b','values':{'y':0.0,'price':3.0}}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'type':'decide','id':1,'price':2,'arms':['a',{'arm':'c','price':5}]}",
        "{'type':'decide','id':'1','price':2,'arms':{'a':{},'c':{'price':'5'}}}",
        "type,id,arms,price,price.c\ndecide,1,a|c,2,5"
      })
  void anArmsOwnFieldsOverrideTheSharedOnes(String text) {
    assertThat(shown(text))
        .containsExactly(
            "'type':'decide','id':'1','arms':[{'arm':'a','values':{'y':null,'price':2.0}},"
                + "{'arm':'c','values':{'y':null,'price':5.0}}],'values':{'y':null,'price':2.0}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'id':1,'price':1}                                   | needs a type
          {'type':'decid','id':1,'price':1}                    | did you mean 'decide'
          {'type':'decide','price':1}                          | 'id' is missing
          {'type':'decide','id':1}                             | 'price' is missing
          {'type':'decide','id':1,'arms':['a']}                | missing for the arm 'a'
          {'type':'decide','id':1,'price':1,'arms':[]}         | no arm
          {'type':'decide','id':1,'price':1,'arms':['a','a']}  | twice
          {'type':'observe','arm':'z','price':1,'y':1}         | unknown arm 'z'
          {'type':'reward','id':1}                             | 'y' is missing
          """)
  void rejectsWithTheReason(String json, String reason) {
    assertThat(((Rejection) Inputs.read(JOB, json.replace('\'', '"')).get(0)).reason())
        .contains(reason);
  }
}
