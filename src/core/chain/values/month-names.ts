import { fold, remembering, wordsIn } from './text';

const LANGUAGES = [
  'january february march april may june july august september october november december',
  'janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre',
  'januar februar marz april mai juni juli august september oktober november dezember',
  'janner feber mrz april mai juni juli august september oktober november desember',
  'enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre',
  'gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre',
  'janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro',
  'januari februari maart april mei juni juli augustus september oktober november december',
  'januari februari mrt april maj juni juli augusti september oktober november december',
  'januar februar marts april maj juni juli august september oktober november december',
  'stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia',
  'ocak subat mart nisan mayıs haziran temmuz agustos eylul ekim kasım aralık',
  'января февраля марта апреля мая июня июля августа сентября октября ноября декабря',
];

/** 1 to 12 for a month's name or its first three letters or more, in any of the languages; else 0. */
export const monthNamed = remembering((word: string): number => {
  const start = fold(word);
  if (start.length < 3) return 0;
  for (const names of LANGUAGES) {
    const index = wordsIn(names).findIndex((name) => name.startsWith(start));
    if (index >= 0) return index + 1;
  }
  return 0;
});
