// Words for splits, averages, times and repeats as other tools and languages write them. The numbers alone
// cannot tell a training score, or a second run, from another model.

/** Whole words, and then words of languages that write no spaces. */
function anyOf(words: string, unspaced = ''): RegExp {
  const alternatives = (list: string) => list.replaceAll(' ', '|');
  return new RegExp(
    `(?<!\\p{L})(?:${alternatives(words)})(?!\\p{L})${unspaced && `|${alternatives(unspaced)}`}`,
    'giu',
  );
}

const TRANSLATIONS: readonly [RegExp, string][] = [
  [/(?:mean|avg) ?(?:±|\+\/?-) ?\p{L}+/giu, 'mean'],
  [
    anyOf(
      '(?:standard|std)[\\s_.-]*(?:dev(?:iation)?|err(?:or)?) standardabweichung écart[\\s_-]type desviación desvio',
      '± 标准差 標準偏差',
    ),
    'std',
  ],
  // As pandas's describe() names the quartiles.
  [/(?<=^| )25%$/g, 'q25'],
  [/(?<=^| )50%$/g, 'median'],
  [/(?<=^| )75%$/g, 'q75'],
  [/(?<!\p{L})(top|acc|recall|precision|ndcg|map|mrr)(?:[@-]|_at_)(\d+)/giu, '$1$2'],
  [anyOf('R² R\\^2'), 'r2'],
  [anyOf('cross[\\s_-]entropy'), 'crossentropy'],
  [
    anyOf(
      'out[\\s_-]of[\\s_-]sample held[\\s_-]out prueba teste тест тестовая',
      '测试集? 測試集? テスト 테스트',
    ),
    'test',
  ],
  [
    anyOf('validación validação validazione validierung валидация doğrulama', '验证集? 驗證集? 検証 검증'),
    'validation',
  ],
  [
    anyOf(
      'in[\\s_-]sample entrenamiento treino treinamento entra[iî]nement apprentissage addestramento обучение обучающая eğitim',
      '训练集? 訓練集? 훈련',
    ),
    'train',
  ],
  [
    anyOf(
      'genauigkeit précision precisión exactitud acurácia accuratezza точность doğruluk',
      '准确率 準確率 精度 正解率 정확도',
    ),
    'accuracy',
  ],
  [anyOf('mittelwert durchschnitt moyenne promedio média среднее ortalama', '平均值? 평균'), 'mean'],
  [anyOf('zeit dauer temps tiempo время süre', '时间 時間'), 'time'],
];

export const FOREIGN_REPEAT = anyOf(
  'lauf durchlauf versuch wiederholung essai pli répétition pliegue ejecución semilla semente graine seme repetición dobra execução прогон запуск фолд',
);

export function inEnglish(text: string): string {
  return TRANSLATIONS.reduce((partial, [pattern, word]) => partial.replace(pattern, ` ${word} `), text);
}
