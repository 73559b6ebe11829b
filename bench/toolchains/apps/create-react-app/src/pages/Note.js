import { marked } from 'marked';
import { useParams } from 'react-router-dom';
import './Note.css';

export default function Note() {
  const html = marked.parse(`# Note *${Number(useParams().id)}*\n\n- one\n- two`);
  return <article className="note" dangerouslySetInnerHTML={{ __html: html }} />;
}
